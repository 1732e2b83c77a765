package dev.tacit.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The quick set: one short fork of five tests, in the modes that let all transactions overlap.
 * {@code stress/run full} runs them all, in every mode.
 */
class QuickStressIT {
  private static final List<String> TESTS =
      List.of("Commit", "Opacity", "Privatization", "Publication", "WriteSkew");

  private static final Path ROOT = Path.of(System.getProperty("it.root"));

  static Stream<String> modes() throws IOException {
    return Files.readAllLines(ROOT.resolve("stress/modes")).stream()
        .filter(line -> line.contains("scheduler=none"));
  }

  @ParameterizedTest
  @MethodSource("modes")
  void noForbiddenOutcome(String options, @TempDir Path folder)
      throws IOException, InterruptedException {
    assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "Two actors need two CPUs");
    Path agent = ROOT.resolve("agent/target/tacit-agent.jar");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "org.openjdk.jcstress.Main",
                "-jvmArgs",
                "-javaagent:" + agent + "=" + options,
                "-t",
                String.join("|", TESTS)));
    command.addAll(
        List.of("-v -f 1 -fsm 1 -iters 3 -time 250 -sc false -af NONE -hs 128".split(" ")));
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    boolean ended = process.waitFor(5, TimeUnit.MINUTES);
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    String output = Files.readString(log);
    assertThat(ended && process.exitValue() == 0).as(output).isTrue();
    for (String test : TESTS) {
      assertThat(output).contains("[OK] dev.tacit.stress." + test);
    }
    assertThat(output).containsPattern(" [1-9][0-9,]+ +\\S+% .*" + WriteSkew.CONFLICT);
  }
}
