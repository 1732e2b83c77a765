package dev.tacit.runtime.tune.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.core.sync.WaitingRoom.Style;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class WaitTunerTest {
  private final Arbiter arbiter = new Arbiter();
  private final WaitTuner tuner = new WaitTuner(arbiter);
  private final Map<Style, Integer> windows = new EnumMap<>(Style.class);

  @Test
  void tinyBackToBackTransactionsAreNeverPutOnTrial() {
    run(1000, 1, 20, 1, style -> 40e6);
    assertThat(windows).containsOnlyKeys(Style.WATCH);
  }

  @Test
  void spinsWhenTheWorkBetweenTransactionsIsWorthOverlapping() {
    run(1000, 1, 600, 0.1, style -> style == Style.SPIN ? 2.5e6 : 1.5e6);
    assertThat(windows.get(Style.SPIN)).isGreaterThan(980);
  }

  @Test
  void spinningIsFoundEvenIfSleepingWinsFirst() {
    run(
        1000,
        1,
        300,
        0.7,
        style -> style == Style.SPIN ? 2.3e6 : style == Style.SLEEP ? 1.4e6 : 1.1e6);
    assertThat(windows.get(Style.SPIN)).isGreaterThan(900);
  }

  @Test
  void lostTrialsCostUnderOnePercent() {
    run(2000, 1, 600, 0.1, style -> style == Style.SPIN ? 0.5e6 : 1.5e6);
    assertThat(windows.get(Style.SPIN)).isBetween(1, 20);
  }

  @Test
  void stopsSleepingOnceTheLockIsNotSaturated() {
    run(100, 1, 50, 0.95, style -> style == Style.SLEEP ? 90e3 : 60e3);
    assertThat(windows.get(Style.SLEEP)).isGreaterThan(80);
    run(2, 1, 50, 0.1, style -> 10e3);
    windows.clear();
    run(500, 1, 50, 0.1, style -> 10e3);
    assertThat(windows).containsOnlyKeys(Style.WATCH);
  }

  @Test
  void tieBringsBackTheUsualStyle() {
    run(30, 1, 50, 0.95, style -> style == Style.SLEEP ? 90e3 : 60e3);
    run(100, 1, 50, 0.95, style -> 90e3);
    windows.clear();
    run(500, 1, 50, 0.95, style -> 90e3);
    assertThat(windows.get(Style.WATCH)).isGreaterThan(490);
  }

  @Test
  void tinySitesUnderAHighLimitGoBackToBursts() {
    run(1000, 4, 20, 1, style -> style == Style.WATCH ? 40e6 : 8e6);
    assertThat(windows.get(Style.WATCH)).isGreaterThan(980);
  }

  private void run(
      int count, int limit, double between, double busy, ToDoubleFunction<Style> rate) {
    for (int i = 0; i < count; i++) {
      Style style = tuner.lockStyle(limit);
      windows.merge(style, 1, Integer::sum);
      long commits = Math.round(rate.applyAsDouble(style) / 50);
      Window window =
          new Window(
              20_000_000,
              limit,
              2,
              2,
              commits,
              0,
              List.of(),
              between,
              new Work(Double.NaN, 1, busy, false));
      tuner.observe(window, false);
      arbiter.startWindow();
    }
  }
}
