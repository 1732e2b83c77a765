package dev.tacit.runtime.tune.mode;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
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
  private final Arbiter arbiter = new Arbiter();
  private ModeChooser chooser = chooser(TINY);
  private double noise;
  private int changes;

  private ModeChooser chooser(Features first) {
    return new ModeChooser(features -> MODEL.chooseMode(features, false), arbiter, first);
  }

  private static ToDoubleFunction<Mode> fastest(Mode best, double othersCost) {
    return mode -> mode == best ? 100 : othersCost;
  }

  /** Returns the mean cost. */
  private double run(int windows, Features features, ToDoubleFunction<Mode> costs) {
    double total = 0;
    for (int i = 0; i < windows; i++) {
      Mode before = chooser.phase().mode();
      double cost = costs.applyAsDouble(chooser.phase().running());
      total += cost;
      long commits = Math.round(2e7 / cost * Math.exp(noise * random.nextGaussian()));
      Window window = new Window(20_000_000, 2, 2, 2, commits, 0, List.of(), 0, Work.UNKNOWN);
      chooser.follow(features);
      if (!chooser.isOutsidePhase()) {
        chooser.phase().observe(window, false, () -> List.of(Mode.STM, Mode.SERIAL));
      }
      arbiter.startWindow();
      changes += chooser.phase().mode() == before ? 0 : 1;
    }
    return total / windows;
  }

  @Test
  void startsFromTheTreeAndKeepsAGoodChoice() {
    assertThat(chooser.phase().running()).isEqualTo(Mode.SERIAL);
    assertThat(run(2000, TINY, fastest(Mode.SERIAL, 400))).isLessThan(105);
    assertThat(changes).isZero();
    assertThat(chooser.phase().reason()).endsWith("size 50 ≤ 1000: SERIAL");
  }

  @Test
  void picksAgainWhenFeaturesChangeButNotForOneOddWindow() {
    run(20, TINY, mode -> 100);
    run(1, LONG, mode -> 100);
    run(20, TINY, mode -> 100);
    assertThat(changes).isZero();
    run(2, LONG, mode -> 100);
    assertThat(chooser.phase().running()).isEqualTo(Mode.STM);
    assertThat(chooser.phase().reason()).endsWith("size 50000 > 1000: STM");
  }

  @Test
  void reversesAChoiceThatMeasuresWorse() {
    run(8, TINY, fastest(Mode.STM, 150));
    assertThat(chooser.phase().mode()).isEqualTo(Mode.STM);
    assertThat(chooser.phase().reason())
        .endsWith("SERIAL; but STM measured 100 ns against 150 ns for SERIAL, so STM");
    assertThat(run(2000, TINY, fastest(Mode.STM, 150))).isLessThan(101);
    assertThat(changes).isEqualTo(1);
  }

  @Test
  void aDraftLastsUntilItsDischargeOrAMeasurement() {
    chooser.phase().draft(Mode.STM);
    assertThat(chooser.phase().reason())
        .endsWith("SERIAL; but the scheduler wants it to overlap, so STM");
    chooser.discharge();
    assertThat(chooser.phase().mode()).isEqualTo(Mode.SERIAL);

    chooser.phase().draft(Mode.STM);
    run(8, TINY, fastest(Mode.SERIAL, 200));
    chooser.phase().draft(Mode.STM);
    assertThat(chooser.phase().mode()).isEqualTo(Mode.SERIAL);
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
    chooser = chooser(TINY.with(Feature.SIZE, 990));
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
    assertThat(chooser.phase().mode()).isEqualTo(Mode.STM);
  }
}
