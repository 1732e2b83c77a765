package dev.tacit.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The quick set: one short fork of five tests, which race every pair of engines. {@code stress/run
 * full} runs them all, in every mode.
 */
class QuickStressIT {
  private static final List<String> TESTS =
      List.of("Commit", "Opacity", "Privatization", "Publication", "WriteSkew");

  private static final Path ROOT = Path.of(System.getProperty("it.root"));

  /**
   * With the two that {@link Engine} names, this makes three engines, and no limit keeps them
   * apart.
   */
  private static final String OPTIONS = "mode=optimistic,scheduler=none";

  @Test
  void noForbiddenOutcome(@TempDir Path folder) throws IOException, InterruptedException {
    assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "Two actors need two CPUs");
    Path agent = ROOT.resolve("agent/target/tacit-agent.jar");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "org.openjdk.jcstress.Main",
                "-jvmArgs",
                "-javaagent:" + agent + "=" + OPTIONS,
                "-t",
                String.join("|", TESTS)));
    command.addAll(
        List.of("-v -f 1 -fsm 1 -iters 2 -time 250 -sc false -af NONE -hs 128".split(" ")));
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
