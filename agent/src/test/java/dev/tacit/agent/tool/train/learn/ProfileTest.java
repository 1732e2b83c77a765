package dev.tacit.agent.tool.train.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileTest {
  /** Every later release must read this text. */
  private static final String VERSION_1 =
      """
      site,mode,threads,size,read_set,write_set,distance,next_size,next_read_set,next_write_set,\
      loop_size,commits,nanos_per_commit,best_size,format
      Bank#transfer,STM,2,900.5,12,3,40,800,11,2,0,100000,1234.25,,1
      Größe#loop,SERIAL,8,20,1,1,0,20,1,1,64000,5,0.5,3000,1
      """;

  private static final List<ProfileRow> ROWS =
      List.of(
          new ProfileRow(
              "Bank#transfer",
              Mode.STM,
              new Features(2, 900.5, 12, 3, 40, 800, 11, 2, 0),
              100000,
              1234.25,
              0),
          new ProfileRow(
              "Größe#loop",
              Mode.SERIAL,
              new Features(8, 20, 1, 1, 0, 20, 1, 1, 64000),
              5,
              0.5,
              3000));

  private Path file;

  @BeforeEach
  void nameFile(@TempDir Path dir) {
    file = dir.resolve("p.csv");
  }

  private List<ProfileRow> read() throws IOException {
    return ProfileFile.read(file).entries().stream().map(ProfileFile.Entry::row).toList();
  }

  @Test
  void writesSortedRowsAndLeavesOutEmptyOnes() throws IOException {
    ProfileRow idle = new ProfileRow("idle", Mode.STM, Features.of(1, 0, 0, 0), 0, Double.NaN, 0);
    ProfileWriter.write(file, List.of(ROWS.get(1), idle, ROWS.get(0)));
    assertThat(Files.readString(file)).isEqualTo(VERSION_1);
  }

  static List<UnaryOperator<String>> spreadsheets() {
    return List.of(
        csv -> csv,
        csv -> csv.replace(',', ';').replace('.', ','),
        csv -> csv.replace(',', '\t').replace('.', ','),
        csv -> "sep=;\n" + csv.replace(',', ';').replace("100000", "100,000"),
        csv -> "ProfileFile of site 1, by mode,,,\n\n" + csv.replace("\n", ",,\n,,,\n\n"),
        csv -> csv.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\""),
        csv -> csv.replace(",", " , ").replace("STM", "stm").replace("read_set", "Read Set"),
        csv -> csv.replaceAll("(?m)^", ","),
        csv -> csv.replace("Größe", csv.lines().findFirst().orElseThrow() + "\nGröße"));
  }

  @ParameterizedTest
  @MethodSource("spreadsheets")
  void readsTheSameAfterASpreadsheet(UnaryOperator<String> save) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE")) {
      String saved = "\uFEFF" + save.apply(VERSION_1).replace("\n", "\r\n");
      Files.writeString(file, saved, Charset.forName(charset));
      assertThat(read()).isEqualTo(ROWS);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+x", "-x", "@x", "\t=x", " =x", "'=x", "a;=b", "a,=\"b\"\n=c"})
  void aSiteNameStaysTextAndComesBack(String site) throws IOException {
    ProfileRow row = new ProfileRow(site, Mode.STM, Features.of(1, 2, 3, 4), 5, 6, 0);
    ProfileWriter.write(file, List.of(row));
    assertThat(Files.readAllLines(file).get(1)).matches("(\"?'|\"a).*");
    assertThat(read()).containsExactly(row);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        ",write_set, | ,writes, | line 1: missing column 'write_set'",
        "site, | place, | line 1: missing column 'site'",
        "900.5 | 9oo | line 2: '9oo' in column 'size' is not a number",
        "900.5 | NaN | line 2: 'NaN' in column 'size' is not a number",
        "900.5 | -1 | line 2: '-1' in column 'size' is negative",
        "SERIAL | AUTO | line 3: 'AUTO' in column 'mode' is not STM, HTM, SERIAL or OPTIMISTIC",
        "STM,2 | STM,2.5 | line 2: '2.5' in column 'threads' is not a whole number",
        "1234.25 | 0 | line 2: '0' in column 'nanos_per_commit' must be above 0",
        "3000,1 | 3000,2 | line 3: '2' in column 'format' is not version 1",
        "3000,1 | 30 | line 3: column 'format' is empty"
      })
  void errorsNameTheFileLineAndCause(String from, String to, String message) throws IOException {
    Files.writeString(file, VERSION_1.replace(from, to));
    assertThatIOException().isThrownBy(this::read).withMessageStartingWith(file + ", " + message);
  }
}
