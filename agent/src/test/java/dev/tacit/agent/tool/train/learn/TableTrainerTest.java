package dev.tacit.agent.tool.train.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTrainerTest {
  @TempDir Path dir;

  private TreeReport train(String csv, String... ignored) throws IOException {
    return TableTrainer.train(
        Files.writeString(dir.resolve("t.csv"), csv), "class", List.of(ignored));
  }

  private static String table(String header, int rows, IntFunction<String> row) {
    return header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n"));
  }

  /**
   * A grid of 10 by 10 by 2, labelled by a known tree. Three labels are wrong, and one column says
   * nothing.
   */
  @Test
  void recoversAKnownTreeDespiteNoise() throws IOException {
    String csv =
        table(
            "width,length,parity,class",
            200,
            i -> {
              int width = i / 20;
              int length = i / 2 % 10;
              String label = width <= 2 ? "a" : width > 7 || length > 4 ? "c" : "b";
              return width
                  + ","
                  + length
                  + ","
                  + i % 2
                  + ","
                  + (i == 104 ? "c" : i == 114 || i == 190 ? "b" : label);
            });
    TreeReport report = train(csv);
    assertThat(report.text())
        .isEqualTo(
            """
            width <= 2: a (60)
            width > 2
              length <= 4
                width <= 7: b (50, 1 wrong)
                width > 7: c (20)
              length > 4: c (70, 2 wrong)
            """);
    assertThat(report.correctInTraining()).isEqualTo(197);
    assertThat(report.correct()).isEqualTo(197);
  }

  @Test
  void gainRatioPrefersFewBranchesAtEqualGain() throws IOException {
    String csv = table("eight,two,class", 16, i -> "m" + i / 2 + ",f" + i / 8 + ",c" + i / 8);
    assertThat(train(csv).text()).isEqualTo("two = f0: c0 (8)\ntwo = f1: c1 (8)\n");
    assertThat(train(csv, "two").rootFeature()).isEqualTo("eight");
  }

  @Test
  void pruningRemovesASplitThatFitsNoise() throws IOException {
    // The split lowers the training errors from 10 to 9.
    String csv =
        table("side,class", 21, i -> (i < 11 ? "l," : "r,") + (i < 6 || i > 16 ? "a" : "b"));
    assertThat(train(csv).text()).isEqualTo("always: b (21, 10 wrong)\n");
    assertThat(train(csv).rootFeature()).isNull();
  }

  /** With no errors, the limit p solves (1 - p)^n = 0.25. */
  @ParameterizedTest
  @CsvSource({"1, 0, 0.75", "2, 0, 0.5", "6, 0, 0.2063", "100, 10, 0.1275"})
  void thePessimisticRateIsTheUpperBinomialLimit(int total, int errors, double rate) {
    assertThat(C45.pessimisticErrors(total, errors) / total).isCloseTo(rate, within(0.001));
  }

  @Test
  void anUnknownValueGoesDownEveryBranchInParts() throws IOException {
    String csv = table("x,class", 20, i -> i + (i < 15 ? ",low" : ",high")) + "\n?,low\nNaN,low";
    assertThat(train(csv).text()).isEqualTo("x <= 14: low (16.5)\nx > 14: high (5.5, 0.5 wrong)\n");
  }

  @Test
  void columnOrderDoesNotBreakTies() throws IOException {
    IntFunction<String> row = i -> i + "," + i + ",c" + i / 10;
    assertThat(train(table("b,a,class", 20, row))).isEqualTo(train(table("a,b,class", 20, row)));
  }

  @Test
  void letterCaseAndAccentEncodingMakeNoNewCategory() throws IOException {
    assertThat(train("x,class\ncaf\u00e9,a\nCAFE\u0301,A\ntea,b\nTea,b").text())
        .isEqualTo("x = café: a (2)\nx = tea: b (2)\n");
  }

  @Test
  void rowsOfOneSiteAreHeldOutTogether() throws IOException {
    // A site's label can be memorised from its other rows, but follows no rule.
    String csv = table("site,x,class", 120, i -> "s" + i / 20 + ",x" + i / 20 + ",c" + i / 20 % 2);
    assertThat(train(csv, "site").accuracy()).isEqualTo(1);
    assertThat(train(csv).accuracy()).isZero();
    assertThat(train(csv).folds()).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | line 1: too few rows",
        "x,class/1,a/2,b | line 3: too few rows: 2, and a tree needs 4",
        "title/x,kind/1,a | line 2: missing column 'class'; the header has 'x', 'kind'",
        "x,Class,CLASS/1,a,a | line 1: more than one column is named 'class'",
        "x,class/1,a//2,a/3o,b/4,b | line 5: '3o' in column 'x' is not a number",
        "x,class/1,a/2,a/3,b/4 | line 5: column 'class' is empty",
        "x,class/1,a/2,5,a | line 3: 3 cells, but the header has 2",
        "x,class/1,a/\"2,a/3,b | line 3: a quotation mark is never closed",
        "x;class/1;a/2;a/3;b/4,500;b | line 5: '4,500' in column 'x' is ambiguous",
        "x,class/1,a/2,a/3,b/1e999,b | line 5: '1e999' in column 'x' is too large"
      })
  void errorsNameTheFileLineAndCause(String csv, String message) {
    assertThatIOException()
        .isThrownBy(() -> train(csv.replace('/', '\n')))
        .withMessageStartingWith(dir.resolve("t.csv") + ", " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,234 | 0.5 | 1234",
        "1,234 | 0,5 | 1.234",
        "1.234 | 0,125 | 1234",
        "1.234,5 | 7 | 1234.5",
        "1 234,5 | 7 | 1234.5",
        "−1,5E+03 | 7 | -1500",
        "1,234,567 | 7 | 1234567"
      })
  void aNumberIsReadByWhatItsNeighboursShow(String cell, String neighbour, double value) {
    assertThat(NumberStyle.of(Stream.of(cell, neighbour), ';').parse(cell)).hasValue(value);
  }
}
