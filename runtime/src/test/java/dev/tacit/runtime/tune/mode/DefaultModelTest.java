package dev.tacit.runtime.tune.mode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.batch.SizePredictor;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultModelTest {
  private static final Model PAPER = new Model(Model.standard().hardware(), null, List.of());
  private final SizePredictor sizes = new SizePredictor(Model.standard());

  /** Table 1 of Xiao et al. Their tree disagrees with their own times on TX1 and TX7. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "TX1,  0.774,  0.629,   256,   256,  10752, STM, false",
    "TX2, 16.21,  24.345, 16384, 16384, 688128, STM, true",
    "TX3,  0.066,  0.052,     7,     7,   1141, HTM, true",
    "TX4,  1.373,  1.452,   128,   128,  92224, STM, true",
    "TX5,  0.197,  0.134,    12,    12,   2748, HTM, true",
    "TX6, 17.721, 33.364, 18225, 18630, 264951, STM, true",
    "TX7,  0.595,  0.541,    81,    81,   8262, STM, false"
  })
  void tableOne(
      String name,
      double stm,
      double rtm,
      int reads,
      int writes,
      int size,
      Mode mode,
      boolean agrees) {
    for (int threads : new int[] {2, 4, 8}) {
      Mode chosen = PAPER.chooseMode(Features.of(threads, size, reads, writes), true).choice();
      assertThat(chosen).as(name).isEqualTo(mode);
      assertThat(chosen == (rtm < stm ? Mode.HTM : Mode.STM)).isEqualTo(agrees);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "8, 2771, 27,  0,   0,    0,   0, HTM",
    "2, 2772, 27,  0,   0,    0,   0, HTM",
    "4, 2772, 27, 12,   0,    0,   0, STM",
    "4, 2772, 27, 13,   0,    0,   0, HTM",
    "8, 2772, 27,  0,   0,    0,   0, HTM",
    "2, 3871, 28,  0,   0,    0,   0, STM",
    "2, 3870, 28,  0, 680,    0,   0, STM",
    "2, 3870, 28,  0, 679,    0, 129, STM",
    "2, 3870, 28,  0, 679,    0, 128, HTM",
    "4, 3870, 28,  0, 679,    0, 128, STM",
    "8, 3870, 28,  0, 679, 3271, 128, STM",
    "8, 3870, 28,  0, 679, 3272, 128, HTM"
  })
  void everyLeafOfAppendixB(
      int threads, int size, int reads, int writes, int gap, int next, int nextReads, Mode mode) {
    Features features = new Features(threads, size, reads, writes, gap, next, nextReads, 0, 0);
    assertThat(PAPER.chooseMode(features, true).choice()).isEqualTo(mode);
  }

  @Test
  void theReasonIsThePath() {
    Features small = Features.of(2, 900, 12, 3);
    assertThat(PAPER.chooseMode(small, true).reason())
        .isEqualTo("read set 12 ≤ 27, size 900 ≤ 2771: HTM");
    Model always = new Model(null, new DecisionTree.Leaf<>(Mode.STM), List.of());
    assertThat(always.chooseMode(small, false))
        .isEqualTo(
            new Decision<>(
                Mode.STM, "read set 12 ≤ 27, size 900 ≤ 2771: HTM; no RTM here, so STM"));
  }

  /** Expected values are the formulas of Appendix A, worked out apart from this code. */
  @ParameterizedTest
  @CsvSource({
    "HTM, 2, 1000, 900, 3075.896",
    "HTM, 2, 9000, 900, 16978.960",
    "HTM, 4, 1000, 900, 3354.639",
    "HTM, 4, 9000, 900, 4808.805",
    "HTM, 8, 1000, 900, 2231.565",
    "HTM, 8, 9000, 900, -8447.181",
    "STM, 2, 1000, 0, 5109.337",
    "STM, 2, 1000, 900, 2848.238",
    "STM, 4, 1000, 100000, 4674.311",
    "STM, 4, 1000, 900, 1575.260",
    "STM, 8, 1000, 0, 3884.610",
    "STM, 8, 1000, 900, -3566.601"
  })
  void everyFormulaOfAppendixA(Mode mode, int threads, int size, int loop, double expected) {
    Features features = new Features(threads, size, 30, 20, 3, 500, 7, 5, loop);
    assertThat(sizes.size(mode, features)).isCloseTo(expected, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "1, 2", "3, 4", "5, 4", "6, 8", "64, 8"})
  void otherThreadCountsUseTheNearestModel(int threads, int nearest) {
    assertThat(sizes.size(Mode.HTM, Features.of(threads, 100, 1, 1)))
        .isEqualTo(sizes.size(Mode.HTM, Features.of(nearest, 100, 1, 1)));
  }

  @Test
  void iterationsFillThePredictedSizeAndAreNeverNone() {
    Features iteration = Features.of(2, 100, 0, 0);
    assertThat(sizes.iterations(Mode.HTM, iteration)).isEqualTo(30);
    Features longLoop = iteration.with(Feature.LOOP_SIZE, 1e6);
    assertThat(sizes.size(Mode.STM, longLoop)).isNegative();
    assertThat(sizes.iterations(Mode.STM, longLoop)).isEqualTo(1);
  }

  @Test
  void adviceSaysWhetherToMergeOrSplit() {
    Features small = Features.of(2, 100, 1, 1).with(Feature.NEXT_SIZE, 100);
    assertThat(sizes.advice(Mode.HTM, small)).startsWith("merge");
    assertThat(sizes.advice(Mode.HTM, small.with(Feature.DISTANCE, 5000))).startsWith("keep");
    assertThat(sizes.advice(Mode.HTM, small.with(Feature.SIZE, 3000))).startsWith("keep");
    assertThat(sizes.advice(Mode.HTM, small.with(Feature.SIZE, 100_000))).startsWith("split");
    assertThat(sizes.advice(Mode.HTM, small.with(Feature.WRITE_SET, 5000))).startsWith("none");
  }
}
