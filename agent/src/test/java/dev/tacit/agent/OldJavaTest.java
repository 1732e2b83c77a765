package dev.tacit.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.agent.options.JavaVersion;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

class OldJavaTest {
  private static final int MAJOR_VERSION_OFFSET = 6;

  @ParameterizedTest
  @ValueSource(classes = {Premain.class, Launcher.class, JavaVersion.class})
  void java8CanLoadWhatTellsItThatItIsTooOld(Class<?> type) throws IOException {
    try (InputStream file = type.getResourceAsStream(type.getSimpleName() + ".class")) {
      assertThat(new ClassReader(file).readUnsignedShort(MAJOR_VERSION_OFFSET))
          .isEqualTo(Opcodes.V1_8);
    }
  }

  @ParameterizedTest
  @CsvSource({"1.8, 8", "9, 9", "11, 11", "16, 16"})
  void anOldVersionIsNamed(String property, int feature) {
    assertThat(JavaVersion.problemWith(property)).contains("Java " + feature + " ", "Java 17");
  }

  @ParameterizedTest
  @ValueSource(strings = {"17", "21", "25", "100"})
  void laterVersionsPass(String property) {
    assertThat(JavaVersion.problemWith(property)).isNull();
  }
}
