package dev.tacit.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A row that names a class or a package must not come to cover mutable state in silence. */
class JdkTableTest {
  @ParameterizedTest(name = "JDK {0}")
  @ValueSource(ints = {17, 21, 25})
  void everyDoubtHasBeenReviewed(int feature) throws IOException {
    Set<String> doubts = TableAudit.doubts(new JdkImage(home(feature)));
    assertThat(doubts).contains("writes java.lang.String hash");
    doubts.removeAll(reviewed());
    assertThat(doubts).as("doubts that reviewed.txt does not answer").isEmpty();
  }

  private static Set<String> reviewed() throws IOException {
    Set<String> reviewed = new HashSet<>();
    try (InputStream in = JdkTableTest.class.getResourceAsStream("reviewed.txt")) {
      for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
        String[] words = line.split(" ", -1);
        for (int i = 2; i < words.length && !line.startsWith("#"); i++) {
          reviewed.add(words[0] + " " + words[1] + " " + words[i]);
        }
      }
    }
    return reviewed;
  }

  /** The JDK that the environment names, or one that is installed beside this one. */
  private static Path home(int feature) throws IOException {
    String variable = "JDK" + feature + "_HOME";
    if (System.getenv(variable) != null) {
      return Path.of(System.getenv(variable));
    }
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      for (Path home : homes.toList()) {
        Path release = home.resolve("release");
        if (Files.exists(release)
            && Files.readString(release).contains("JAVA_VERSION=\"" + feature)) {
          return home;
        }
      }
    }
    return Assumptions.abort("No JDK " + feature + " found; set " + variable);
  }
}
