package dev.tacit.runtime.tune.mode;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.batch.SizePredictor;
import dev.tacit.runtime.tune.measure.Features;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  /** Every later release must read this text. */
  private static final String VERSION_1 =
      """
      tacit-model 1

      software
        size <= 1000.5: SERIAL
        size > 1000.5
          threads <= 1: SERIAL
          threads > 1: STM

      sizes STM at 2 threads
        LR1 = -10 + 2 * size - 0.5 * write_set
        LR2 = 0
        always: LR1

      end
      """;

  @TempDir Path dir;

  @Test
  void aSavedModelLoadsUnchanged() throws IOException {
    ModelFile.save(Model.standard(), dir.resolve("m"));
    assertThat(ModelFile.load(dir.resolve("m"))).isEqualTo(Model.standard());
    assertThat(ModelFile.format(ModelParser.parse("m", VERSION_1))).isEqualTo(VERSION_1);
  }

  @Test
  void missingPartsComeFromTheDefault() throws IOException {
    Model model = ModelFile.load(Files.writeString(dir.resolve("m"), VERSION_1));
    Features small = Features.of(2, 900, 12, 4);
    assertThat(model.hardware()).isEqualTo(Model.standard().hardware());
    assertThat(model.chooseMode(small, false).choice()).isEqualTo(Mode.SERIAL);
    assertThat(model.chooseMode(small, false).reason())
        .endsWith("HTM; no RTM here, so size 900 ≤ 1000.5: SERIAL");
    SizePredictor sizes = new SizePredictor(model);
    assertThat(sizes.size(Mode.STM, small)).isEqualTo(1788);
    assertThat(sizes.size(Mode.HTM, small))
        .isEqualTo(new SizePredictor(Model.standard()).size(Mode.HTM, small));
  }

  @Test
  void aModeWithoutSizesUsesThoseOfStm() throws IOException {
    Model model = ModelParser.parse("m", VERSION_1);
    assertThat(new SizePredictor(model).size(Mode.SERIAL, Features.of(2, 900, 12, 4)))
        .isEqualTo(1788);
  }

  @Test
  void anEditorsChangesDoNotMatter() throws IOException {
    String edited =
        "# tuned\n" + VERSION_1.toUpperCase(Locale.ROOT).replace("  ", "\t").replace(" <= ", "<=");
    Path file = Files.writeString(dir.resolve("m"), edited.replace("\n", " \r\n\r\n"), UTF_16);
    assertThat(ModelFile.load(file))
        .isEqualTo(ModelParser.parse("m", VERSION_1).orElse(Model.standard()));
  }

  @Test
  void aCutAtAnyCharacterIsReportedAsOne() {
    for (int length = "tacit-model".length(); length < VERSION_1.length() - 1; length++) {
      String cut = VERSION_1.substring(0, length);
      assertThatIOException()
          .isThrownBy(() -> ModelParser.parse("m", cut))
          .withMessageStartingWith(
              "m, line " + cut.strip().lines().count() + ": the model is cut off");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "tacit-model 1 | site,mode | line 1: not a model",
        "model 1 | model 2 | line 1: format version 2; this release reads 1",
        "size <= 1000.5 | size <= 1000,5 | line 4: expected a number such as 12.5, found '1000,5'",
        "size <= 1000.5 | size <= 1e999 | line 4: expected a number",
        "size <= | girth <= | line 4: expected one of threads, size,",
        "size > 1000.5 | size > 7 | line 5: expected 'size > 1000.5'",
        "1: STM | 1: HTM | line 7: expected one of STM, SERIAL, OPTIMISTIC, found 'HTM'",
        "at 2 | at 0 | line 9: the thread count",
        "* write_set | * size | line 10: a second term for size",
        "end | software always: STM end | line 14: a second software tree",
        "end | sizes STM at 2 threads | line 14: a second size model for STM at 2 threads",
        "end | end again | line 14: text after 'end'"
      })
  void errorsNameTheLineAndCause(String from, String to, String message) {
    assertThatIOException()
        .isThrownBy(() -> ModelParser.parse("m", VERSION_1.replace(from, to)))
        .withMessageStartingWith("m, " + message);
  }

  @Test
  void depthHasALimit() {
    assertThatIOException()
        .isThrownBy(
            () -> ModelParser.parse("m", "tacit-model 1 hardware " + "size <= 1\n".repeat(50_000)))
        .withMessageContaining("deeper than the limit");
  }

  @Test
  void anEmptyModelIsTheDefault() throws IOException {
    ModelFile.save(new Model(null, null, List.of()), dir.resolve("m"));
    assertThat(ModelFile.load(dir.resolve("m"))).isEqualTo(Model.standard());
  }
}
