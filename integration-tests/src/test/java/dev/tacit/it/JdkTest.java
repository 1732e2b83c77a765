package dev.tacit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.TestAbortedException;

class JdkTest {
  /** The JDK that runs the tests is always found. */
  private final Jdk jdk = Runtime.version().feature() == 21 ? Jdk.V25 : Jdk.V21;

  private final String variable = "JDK" + jdk.feature + "_HOME";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"b", "b/lib/jvm", "b/Contents/Home"})
  void findsEachLayoutByItsVersion(String layout) throws IOException {
    install("a", jdk.feature + "0");
    Path home = install(layout, jdk.feature + ".0.1");
    assertThat(jdk.home(Map.of(), List.of(folder.toString()))).isEqualTo(home);
    assertThat(jdk.home(Map.of(variable, folder + "/b"), List.of())).isEqualTo(home);
  }

  @Test
  void aMissingJdkIsASkipButFailsInCi() {
    assertThatThrownBy(() -> jdk.home(Map.of(), List.of()))
        .isInstanceOf(TestAbortedException.class)
        .hasMessageContaining(variable);
    assertThatThrownBy(() -> jdk.home(Map.of("CI", "true"), List.of()))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(variable);
  }

  @Test
  void aVariableThatNamesAnotherVersionFails() throws IOException {
    Map<String, String> environment = Map.of(variable, install("old", "11.0.2").toString());
    assertThatThrownBy(() -> jdk.home(environment, List.of()))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(variable);
  }

  private Path install(String path, String version) throws IOException {
    Path home = Files.createDirectories(folder.resolve(path));
    Files.writeString(home.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    return home;
  }
}
