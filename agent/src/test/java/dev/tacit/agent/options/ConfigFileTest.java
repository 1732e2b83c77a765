package dev.tacit.agent.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.runtime.core.site.SiteMode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
  private static final String CLEAN =
      "# Café\n\nAtomic = a.B; \\\n  c.D \ntacit.MODE: serial\t\n\natomic=e.F";

  @TempDir Path folder;

  private Options read(String text, Charset charset) throws IOException, OptionException {
    Path file = Files.write(folder.resolve("tacit.properties"), text.getBytes(charset));
    return Options.parse("config=" + file, new Properties());
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void readsTheSameHoweverItWasSaved(Charset charset, boolean byteOrderMark) throws Exception {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      Options options =
          read((byteOrderMark ? "\uFEFF" : "") + CLEAN.replace("\n", lineEnd), charset);
      assertThat(options.mode()).isEqualTo(SiteMode.SERIAL);
      assertThat(options.unmatchedPatterns())
          .containsExactly("atomic=a.B", "atomic=c.D", "atomic=e.F");
    }
  }

  @Test
  void aCodePageIsNotGuessedWhereItMatters() {
    assertThatThrownBy(() -> read("mode=stm\natomic=a.Café", StandardCharsets.ISO_8859_1))
        .hasMessageContainingAll("line 2", "UTF-8");
  }

  @Test
  void errorsNameTheFile() {
    for (String text :
        List.of("mdoe=stm", "config=other", "model=C:\\users", "#".repeat(2 << 20))) {
      assertThatThrownBy(() -> read(text, StandardCharsets.UTF_8))
          .isInstanceOf(OptionException.class)
          .hasMessageContaining("tacit.properties");
    }
  }
}
