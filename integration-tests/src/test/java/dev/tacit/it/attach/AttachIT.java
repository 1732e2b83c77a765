package dev.tacit.it.attach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import dev.tacit.it.Outcome;
import dev.tacit.it.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

class AttachIT {
  private static final String TARGET = Target.class.getName();

  @ParameterizedTest
  @OnJdks({Jdk.V17, Jdk.V25})
  void protectsCompiledMethodsUnderLoadAndAddsLater(Jdk jdk) {
    try (Session target = new Session(Jvm.withoutAgent(jdk).optimising())) {
      target.ask("load");
      Outcome first =
          target.attach(jdk, atomic("Bank#*", "Vault#mov*", "Vault#open", "Probe#first", "Late"));
      assertThat(first.assertSuccess().out())
          .contains("now atomic: " + TARGET + "$Bank.transfer", "Probe.annotated")
          .contains("matches nothing loaded so far: atomic=" + TARGET + ".Late");
      assertThat(target.ask("steady")).isEqualTo("true");
      assertThat(target.ask("atomic")).isEqualTo("[true, false, true, false]");
      assertThat(target.ask("undone")).isEqualTo("true");
      assertThat(target.ask("late")).isEqualTo("true");
      assertThat(target.ask("visible")).isEqualTo("true");

      Outcome second = target.attach(jdk, atomic("Probe#locked") + ";@" + TARGET + ".Foreign");
      assertThat(second.assertSuccess().out()).contains("Probe.second").doesNotContain("first");
      assertThat(target.ask("atomic")).isEqualTo("[true, true, true, true]");
      assertThat(target.ask("steady")).isEqualTo("true");
    }
  }

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void namesThreadsInOldBodiesAndElidesOnlyWhenTheyHaveLeft(Jdk jdk) {
    try (Session target = new Session(Jvm.withoutAgent(jdk))) {
      target.ask("linger");
      Outcome early =
          target.attach(
              jdk, "--wait=0", atomic("Slow#work", "Elided#*"), "elide=" + TARGET + ".Elided");
      assertThat(early.status()).isEqualTo(1);
      assertThat(early.err()).contains("thread \"lingering\" in ", "Slow.work");
      assertThat(early.err().contains("lingering virtually")).isEqualTo(jdk != Jdk.V17);
      assertThat(target.ask("elided")).isEqualTo("false");

      CompletableFuture<Outcome> patient =
          CompletableFuture.supplyAsync(
              () -> target.attach(jdk, "--wait=120", atomic("Probe#first")));
      while (!target.ask("atomic").startsWith("[true")) {
        assertThat(patient).isNotDone();
      }
      assertThat(patient).isNotDone();
      target.ask("release");
      patient.join().assertSuccess();
      assertThat(target.ask("elided")).isEqualTo("true");
    }
  }

  @ParameterizedTest
  @OnJdks(Jdk.V25)
  void changesNothingUnlessItCanProtectEverything(Jdk jdk, @TempDir Path folder) {
    try (Session target = new Session(Jvm.withoutAgent(jdk))) {
      Outcome refused = target.attach(jdk, atomic("Probe#first", "Late", "Native#*", "Sized#size"));
      assertThat(refused.status()).isEqualTo(1);
      assertThat(refused.err())
          .contains(
              "Native.call cannot be atomic: it is native", "Inheritor.size cannot be atomic");

      Outcome badModel = target.attach(jdk, atomic("Probe#first"), "model=" + folder + "/absent");
      assertThat(badModel.status()).isEqualTo(2);
      assertThat(badModel.err()).contains("model", "absent");

      assertThat(target.ask("atomic")).isEqualTo("[false, false, false, false]");
      assertThat(target.ask("late")).isEqualTo("false");
      assertThat(target.ask("visible")).isEqualTo("false");

      target.attach(jdk, atomic("Probe#second")).assertSuccess();
      assertThat(target.ask("atomic")).isEqualTo("[false, true, true, false]");
    }
  }

  /** One of the class's methods lost its flag at load, and another must now keep its own. */
  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void addsToAnAgentFromTheCommandLine(Jdk jdk, @TempDir Path folder) throws IOException {
    Path config = Files.writeString(folder.resolve("more.properties"), atomic("Probe#locked"));
    try (Session target = new Session(Jvm.withAgent(jdk, atomic("Probe#first", "Sized#size")))) {
      assertThat(target.ask("atomic")).isEqualTo("[true, false, true, false]");
      target
          .attach(jdk, "config=" + Path.of("").toAbsolutePath().relativize(config))
          .assertSuccess();
      assertThat(target.ask("atomic")).isEqualTo("[true, false, true, true]");
    }
  }

  @Test
  void refusesBadUsageBeforeTouchingTheTarget() {
    try (Session target = new Session(Jvm.withoutAgent(Jdk.V17))) {
      Outcome misspelt = target.attach(Jdk.V17, atomic("Probe#first") + ",mod=stm");
      assertThat(misspelt.status()).isEqualTo(2);
      assertThat(misspelt.err()).contains("'mod'", "'mode'").hasLineCount(1);
      Outcome tooLong = target.attach(Jdk.V17, atomic("Probe#" + "x".repeat(1024)));
      assertThat(tooLong.status()).isEqualTo(2);
      assertThat(tooLong.err()).contains("config=FILE");
      assertThat(target.ask("visible")).isEqualTo("false");
    }
  }

  @Test
  void leavesAProcessThatIsNoJvmAlone() throws Exception {
    Process sleeper = new ProcessBuilder("sleep", "120").start();
    try {
      Outcome outcome = attach(Jdk.V17, sleeper.pid());
      assertThat(outcome.status()).isEqualTo(1);
      assertThat(outcome.err()).contains("is not a JVM");
      assertThat(sleeper.isAlive()).isTrue();
    } finally {
      sleeper.destroyForcibly().waitFor();
    }
    Outcome absent = attach(Jdk.V17, Integer.MAX_VALUE);
    assertThat(absent.status()).isEqualTo(1);
    assertThat(absent.err()).contains("no process " + Integer.MAX_VALUE);
  }

  private static String atomic(String... nestedPatterns) {
    return Stream.of(nestedPatterns)
        .map(pattern -> TARGET + "." + pattern)
        .collect(Collectors.joining(";", "atomic=", ""));
  }

  private static Outcome attach(Jdk jdk, long pid, String... arguments) {
    List<String> command = new ArrayList<>(List.of("-jar", Jvm.AGENT.toString(), "attach"));
    command.add(Long.toString(pid));
    command.addAll(List.of(arguments));
    return Jvm.withoutAgent(jdk).run(command.toArray(String[]::new));
  }

  private static final class Session implements AutoCloseable {
    private final Running running;
    private int questions;

    Session(Jvm jvm) {
      running = jvm.start(Target.class);
      running.awaitLine("ready");
    }

    String ask(String question) {
      running.send(question);
      return running.awaitLine(++questions + ": ");
    }

    Outcome attach(Jdk jdk, String... arguments) {
      return AttachIT.attach(jdk, running.pid(), arguments);
    }

    @Override
    public void close() {
      running.close();
    }
  }
}
