package dev.tacit.runtime.tune.mode;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.annotations.Mode;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** All costs here are simulated. */
class ModeChooserTest {
  private static final Features TINY = Features.of(2, 50, 2, 2);
  private static final Features LONG = Features.of(2, 50_000, 900, 40);
  private static final Model MODEL =
      new Model(
          null,
          new DecisionTree.Split<>(
              Feature.SIZE,
              1000,
              new DecisionTree.Leaf<>(Mode.SERIAL),
              new DecisionTree.Leaf<>(Mode.STM)),
          List.of());

  private final Random random = new Random(1);
  private ModeChooser chooser = new ModeChooser(MODEL, false, TINY);
  private double noise;
  private int changes;

  private static ToDoubleFunction<Mode> fastest(Mode best, double othersCost) {
    return mode -> mode == best ? 100 : othersCost;
  }

  /** Returns the mean cost. */
  private double run(int windows, Features features, ToDoubleFunction<Mode> costs) {
    double total = 0;
    for (int i = 0; i < windows; i++) {
      Mode before = chooser.mode();
      double cost = costs.applyAsDouble(chooser.running());
      total += cost;
      chooser.observe(features, cost * Math.exp(noise * random.nextGaussian()));
      changes += chooser.mode() == before ? 0 : 1;
    }
    return total / windows;
  }

  @Test
  void startsFromTheTreeAndKeepsAGoodChoice() {
    assertThat(chooser.running()).isEqualTo(Mode.SERIAL);
    assertThat(run(2000, TINY, fastest(Mode.SERIAL, 400))).isLessThan(105);
    assertThat(changes).isZero();
    assertThat(chooser.reason()).endsWith("size 50 ≤ 1000: SERIAL");
  }

  @Test
  void picksAgainWhenFeaturesChangeButNotForOneOddWindow() {
    run(20, TINY, mode -> 100);
    run(1, LONG, mode -> 100);
    run(20, TINY, mode -> 100);
    assertThat(changes).isZero();
    run(2, LONG, mode -> 100);
    assertThat(chooser.running()).isEqualTo(Mode.STM);
    assertThat(chooser.reason()).endsWith("size 50000 > 1000: STM");
  }

  @Test
  void reversesAChoiceThatMeasuresWorse() {
    run(8, TINY, fastest(Mode.STM, 150));
    assertThat(chooser.mode()).isEqualTo(Mode.STM);
    assertThat(chooser.reason())
        .endsWith("SERIAL; but STM measured 100 ns against 150 ns for SERIAL, so STM");
    assertThat(run(2000, TINY, fastest(Mode.STM, 150))).isLessThan(101);
    assertThat(changes).isEqualTo(1);
  }

  @Test
  void aRivalIsJudgedOnlyOnceItHasWarmedUp() {
    double[] cold = {6400};
    run(14, TINY, mode -> mode == Mode.STM ? cold[0] = Math.max(100, cold[0] / 2) : 150);
    assertThat(chooser.mode()).isEqualTo(Mode.STM);
  }

  @Test
  void aReversalIsRememberedWhenItsPhaseReturns() {
    for (int round = 0; round < 10; round++) {
      run(100, TINY, fastest(Mode.STM, 200));
      run(100, LONG, fastest(Mode.STM, 200));
    }
    assertThat(changes).isEqualTo(1);
  }

  @Test
  void followsLongPhases() {
    double cost = 0;
    for (int round = 0; round < 10; round++) {
      cost += run(200, TINY, fastest(Mode.SERIAL, 200)) + run(200, LONG, fastest(Mode.STM, 200));
    }
    assertThat(changes).isEqualTo(19);
    assertThat(cost / 20).isLessThan(105);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5, 8})
  void doesNotFlapBetweenShortPhases(int length) {
    for (int round = 0; round < 500; round++) {
      run(length, TINY, fastest(Mode.SERIAL, 200));
      run(length, LONG, fastest(Mode.STM, 200));
    }
    assertThat(changes).isLessThanOrEqualTo(4);
  }

  @Test
  void doesNotFlapAtAThreshold() {
    chooser = new ModeChooser(MODEL, false, TINY.with(Feature.SIZE, 990));
    for (int round = 0; round < 50; round++) {
      run(20, TINY.with(Feature.SIZE, 990), mode -> 100);
      run(20, TINY.with(Feature.SIZE, 1010), mode -> 100);
    }
    assertThat(changes).isZero();
  }

  @Test
  void noiseRarelyChangesTheMode() {
    noise = 0.2;
    run(20_000, TINY, mode -> 100);
    assertThat(changes).isLessThanOrEqualTo(2);
  }

  @Test
  void aLastingRiseInCostEndsTheLongestRest() {
    run(6000, TINY, fastest(Mode.SERIAL, 300));
    run(140, TINY, mode -> mode == Mode.SERIAL ? 900 : 300);
    assertThat(chooser.mode()).isEqualTo(Mode.STM);
  }

  @Test
  void hardwareIsTriedOnlyWhereItExists() {
    assertThat(run(200, TINY, fastest(Mode.HTM, 200))).isEqualTo(200);
    chooser = new ModeChooser(MODEL, true, LONG);
    run(200, LONG, fastest(Mode.HTM, 200));
    assertThat(chooser.mode()).isEqualTo(Mode.HTM);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.NaN, Double.POSITIVE_INFINITY})
  void idleWindowsAreIgnored(double cost) {
    run(6, LONG, mode -> cost);
    assertThat(chooser.running()).isEqualTo(Mode.SERIAL);
  }
}
