package dev.tacit.it.observe;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.tools.attach.VirtualMachine;
import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import dev.tacit.it.Outcome;
import dev.tacit.it.Running;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

/** {@code top}, {@code report} and the {@code report} option, against real JVMs. */
class CommandsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @OnJdks(Jdk.V25)
  void topAndReportSeeAJvmWithoutOpeningAPort(Jdk jdk) throws Exception {
    Jdk other = jdk.next();
    Jvm jvm =
        Jvm.withAgent(jdk, RunningStore.SPECULATING).flags("-Djava.rmi.server.hostname=127.0.0.1");
    try (RunningStore app = new RunningStore(jvm)) {
      app.run("print", 3).run("odd", 1).run("conflict", 150).run("keepBusy", 1);

      Outcome top = RunningStore.command(other, "top", app.pid(), "--once", "-i", "0.3");
      assertThat(top.assertSuccess().out())
          .contains("scheduler fixed:4, limit 4", "\\u001b[2J")
          .containsPattern("Store\\.quick +[1-9][0-9.k]* +0 +STM +[0-9.]+ [num]s +-")
          .containsPattern(
              "Store\\.overField +0 +0 +STM .* " + Pattern.quote(Store.NAME + ".total"))
          .doesNotContain("\033", "secret");

      Path page = folder.resolve("a page.html");
      Outcome report =
          RunningStore.command(jdk, "report", app.pid(), "-o", page.toString(), "--json");
      assertThat(report.assertSuccess().out())
          .startsWith("{\"version\":1,\"pid\":" + app.pid())
          .contains("\"irrevocableCommits\":3", "`Store.overField` discards");
      assertThat(Files.readString(page))
          .contains("<code>Store.print</code> runs alone because of <code>PrintStream.println")
          .contains("&lt;script&gt;x()&lt;/script&gt; é名", "HashMap$Node.value")
          .doesNotContain("<script", "secret");

      assertThat(listeningPorts(app.pid())).isEmpty();
      assertThat(irrevocableCommitsAsJconsoleReadsThem(app.pid())).isEqualTo(3L);
      assertThat(listeningPorts(app.pid())).as("the connector's port").isNotEmpty();

      try (Running live = RunningStore.startCommand(jdk, "top", app.pid(), "--json", "-i", "0.1")) {
        assertThat(live.awaitLine("{\"version\":1,")).contains("\"commitsPerSecond\":");
        assertThat(app.exit().err()).isEmpty();
        assertThat(live.await().assertSuccess().err()).contains("has ended");
      }
    }
  }

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void aJvmWithoutJmxAndJfrCanBeWatchedAndWritesItsReport(Jdk jdk) throws IOException {
    Path page = folder.resolve("report.html");
    Jvm jvm = Jvm.withAgent(jdk, "report=" + page).flags("--limit-modules=java.instrument");
    try (RunningStore app = new RunningStore(jvm)) {
      app.run("quick", 1234).run("print", 1).run("executor", 1);
      assertThat(RunningStore.command(jdk, "report", app.pid(), "--json").assertSuccess().out())
          .contains("\"commits\":1234");
      assertThat(app.exit().err()).isEmpty();
    }
    assertThat(Files.readString(page)).contains("<dd>1,236<", "<svg", "Tacit.afterCommit");
  }

  @Test
  void aReportThatCouldNotBeWrittenStopsTheStart() {
    Outcome outcome =
        Jvm.withAgent(Jdk.V17, "report=" + folder.resolve("missing/r.html")).run("-version");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("option report", "no directory");
  }

  @Test
  void otherProcessesAreRefusedAndUnharmed() throws IOException {
    Process sleeper = new ProcessBuilder("sleep", "60").start();
    try (RunningStore plain = new RunningStore(Jvm.withoutAgent(Jdk.V17))) {
      Outcome notJava = RunningStore.command(Jdk.V17, "top", Long.toString(sleeper.pid()));
      assertThat(notJava.status()).isEqualTo(1);
      assertThat(notJava.err()).contains("not a JVM");
      assertThat(sleeper.isAlive()).isTrue();

      Path page = Files.writeString(folder.resolve("old.html"), "old");
      Outcome noAgent = RunningStore.command(Jdk.V17, "report", plain.pid(), "-o", page.toString());
      assertThat(noAgent.status()).isEqualTo(1);
      assertThat(noAgent.err()).contains("does not run Tacit");
      assertThat(page).hasContent("old");
      assertThat(plain.exit().err()).isEmpty();
    } finally {
      sleeper.destroyForcibly();
    }
  }

  private static Object irrevocableCommitsAsJconsoleReadsThem(String pid) throws Exception {
    VirtualMachine machine = VirtualMachine.attach(pid);
    try (JMXConnector connector =
        JMXConnectorFactory.connect(new JMXServiceURL(machine.startLocalManagementAgent()))) {
      String site = "dev.tacit:type=Site,name=" + ObjectName.quote(Store.NAME + ".print");
      return connector
          .getMBeanServerConnection()
          .getAttribute(new ObjectName(site), "IrrevocableCommits");
    } finally {
      machine.detach();
    }
  }

  /** The local addresses of the process's TCP and UDP sockets, from Linux's tables. */
  private static List<String> listeningPorts(String pid) throws IOException {
    Path process = Path.of("/proc", pid);
    Set<String> open = new HashSet<>();
    for (File descriptor : process.resolve("fd").toFile().listFiles()) {
      try {
        open.add(Files.readSymbolicLink(descriptor.toPath()).toString());
      } catch (IOException closedMeanwhile) {
        continue;
      }
    }
    List<String> ports = new ArrayList<>();
    for (String protocol : List.of("tcp", "tcp6", "udp", "udp6")) {
      Path table = process.resolve("net").resolve(protocol);
      for (String row : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] columns = row.strip().split("\\s+");
        if (open.contains("socket:[" + columns[9] + "]")) {
          ports.add(columns[1]);
        }
      }
    }
    return ports;
  }
}
