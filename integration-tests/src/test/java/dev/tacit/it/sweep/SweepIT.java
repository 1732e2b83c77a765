package dev.tacit.it.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Verifies twins of a seeded share of {@code java.base}, Guava and the Kotlin library. The seed is
 * the commit, so that each one sweeps other classes. {@code -Dsweep.share=1} takes every class.
 */
class SweepIT {
  @ParameterizedTest
  @EnumSource(Jdk.class)
  void theJvmAcceptsEveryTwin(Jdk jdk) throws IOException {
    String share = System.getProperty("sweep.share", "0.02");
    long commit = seed();
    String repeat = "To repeat this sweep, add -Dsweep.seed=" + commit + " -Dsweep.share=" + share;
    System.out.println(repeat);
    String seed = Long.toString(commit + jdk.feature);
    List<String> lines =
        Jvm.withAgent(jdk, "")
            .timeout(Duration.ofMinutes(30))
            .run(Sweep.class, share, seed, Jvm.ROOT.resolve("agent/target/test-classes").toString())
            .assertSuccess()
            .out()
            .lines()
            .toList();
    lines.stream().filter(line -> line.startsWith("verified")).forEach(System.out::println);

    List<String> excused = excused();
    assertThat(lines)
        .as(repeat)
        .filteredOn(line -> line.startsWith("FAILED"))
        .allMatch(line -> excused.contains(line.split(" ", -1)[1]));
    assertThat(lines).filteredOn(line -> line.matches("verified [1-9].*")).hasSize(3);
    assertThat(lines).contains("broken twin: refused in java.base");
  }

  /** Outside a checkout of Git, the seed is 0. */
  private static long seed() {
    String given = System.getProperty("sweep.seed");
    if (given != null) {
      return Long.parseLong(given);
    }
    try {
      Process git =
          new ProcessBuilder("git", "rev-parse", "HEAD")
              .directory(Jvm.ROOT.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String hash = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return git.onExit().join().exitValue() == 0 ? Long.parseLong(hash.substring(0, 12), 16) : 0;
    } catch (IOException noGit) {
      return 0;
    }
  }

  private static List<String> excused() throws IOException {
    try (InputStream list = SweepIT.class.getResourceAsStream("exceptions.txt")) {
      return new String(list.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> line.split(" ", -1)[0])
          .toList();
    }
  }
}
