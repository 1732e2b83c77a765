package dev.tacit.examples.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.examples.bench.subjects.Implementation;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class BenchMainTest {
  private static final String BRIEFLY =
      " --iterations 1 --iteration-ms 20 --warmup-ms 2 --jvm-arg=-XX:TieredStopAtLevel=1";

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeAll
  static void shareTheMachine() {
    // No time is judged here, so a JMH run elsewhere on the machine does no harm.
    System.setProperty("jmh.ignoreLock", "true");
  }

  @Test
  void runsEachKindOfBenchmarkInForks(@TempDir Path directory) {
    Path chart = directory.resolve("chart.svg");
    assertThat(
            run(
                "-w trip-10,compute,WAIT -t 2,8 -i lock --share-jvm" + BRIEFLY,
                "--svg",
                chart.toString()))
        .as("%s", out)
        .isZero();
    assertThat(out.toString())
        .containsPattern("trip-10, 8 threads +\\| [0-9]")
        .containsPattern("compute, 2 threads +\\| [0-9]")
        .containsPattern("wait, 8 threads +\\| [0-9.]+ / [0-9.]*[1-9]")
        .contains("Bytes allocated");
    assertThat(err.toString())
        .contains(
            "[1/3] trip-10, 2 threads",
            "[1/3] trip-10, 8 threads",
            "[3/3] wait, 8 threads, ReentrantLock");
    assertThat(chart).content().contains("trip-10, 2 threads");
  }

  @Test
  void runsEachRowInItsOwnForkByDefault() {
    assertThat(run("-w hash-1 -t 1,2 -i stamped" + BRIEFLY)).as("%s", out).isZero();
    assertThat(out.toString()).containsPattern("hash-1, 2 threads +\\| [0-9]");
    assertThat(err.toString()).contains("[2/2] hash-1, 2 threads, StampedLock");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --share-jvm"})
  void reportsForkThatFails(String sharing) {
    assertThat(run("-w loop -i lock --jvm-arg=-XX:+NoSuchFlag" + sharing + BRIEFLY)).isOne();
    assertThat(out.toString()).contains("**Failed:** loop, 1 thread, ReentrantLock");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-w hash | is not one of [bank, hash-0",
        "-i deuce | is not one of [tacit, synchronized",
        "-t 0 | is not a whole number",
        "-t 5000 | at most 1024",
        "--forks many | is not a whole number",
        "-w loop -t 2 | None of the workloads",
        "-i lock --svg no/such/directory/chart.svg | writable directory",
        "-i lock --share-jvm --forks 2 | --repeats gives more",
        "--against no-such.jar | needs an agent's jar",
        "-i lock --against-options mode=stm | leaves out",
        "--against-options mode=stm --svg chart.svg | has no chart",
        "-w bank | needs -javaagent"
      })
  void refusesBadUsage(String arguments, String message) {
    assertThat(run(arguments)).isEqualTo(2);
    assertThat(err.toString()).contains(message);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void givesTheAgentToTacitAlone() {
    List<String> agent =
        AgentArguments.among(
            List.of(
                "-Xmx1g",
                "-javaagent:/tacit-agent/other.jar",
                "-javaagent:/a b/tacit-agent.jar=mode=stm",
                "-Dtacit.log=info"));
    assertThat(agent)
        .containsExactly("-javaagent:/a b/tacit-agent.jar=mode=stm", "-Dtacit.log=info");
    assertThat(AgentArguments.describe(agent)).isEqualTo("`mode=stm -Dtacit.log=info`");
    assertThat(
            new Agents(agent)
                .contenders(List.of(Implementation.TACIT, Implementation.SYNCHRONIZED)))
        .extracting(Contender::agentArguments)
        .containsExactly(agent, List.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--against old.jar | old.jar=mode=stm | tacit-agent.jar=mode=stm",
        "--against old.jar --agent-options log=info | old.jar=log=info | tacit-agent.jar=log=info",
        "--against old.jar --against-options= | old.jar | tacit-agent.jar=mode=stm",
        "--against-options mode=serial | tacit-agent.jar=mode=serial | tacit-agent.jar=mode=stm"
      })
  void pairsTheOtherAgentWithThisOne(String arguments, String before, String after) {
    Agents agents =
        CommandLine.populateCommand(
            new Agents(List.of("-javaagent:tacit-agent.jar=mode=stm")), arguments.split(" "));
    assertThat(agents.contenders(List.of(Implementation.values())))
        .containsExactly(
            new Contender("before", Implementation.TACIT, List.of("-javaagent:" + before)),
            new Contender("after", Implementation.TACIT, List.of("-javaagent:" + after)));
  }

  private int run(String words, String... more) {
    String[] arguments =
        Stream.concat(Stream.of(words.split(" ")), Stream.of(more)).toArray(String[]::new);
    return BenchMain.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(arguments);
  }
}
