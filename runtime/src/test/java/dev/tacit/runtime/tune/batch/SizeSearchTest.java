package dev.tacit.runtime.tune.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** All times here are simulated. */
class SizeSearchTest {
  private final SizeSearch search = new SizeSearch();

  /** Near the end of the clock's range, which {@code System.nanoTime} may pass. */
  private long now = Long.MAX_VALUE - 10_000_000;

  /** Each of the threads reports the same stretch of time. */
  private void run(int windows, int threads, IntToDoubleFunction nanosPerIteration) {
    for (long end = now + windows * SizeSearch.WINDOW_NANOS; end - now > 0; ) {
      int size = search.size();
      long count = Math.max(size, search.stretch());
      long start = now;
      now += Math.round((double) (count * threads) * nanosPerIteration.applyAsDouble(size));
      for (int thread = 0; thread < threads; thread++) {
        search.report(size, count, start, now);
      }
    }
  }

  private static IntToDoubleFunction bestAt(int best) {
    return size -> 10 + 10.0 * best / size + 10.0 * size / best;
  }

  @Test
  void startsAtThePredictionAndMeasurementCorrectsIt() {
    search.setThreads(1, () -> 700);
    assertThat(search.size()).isEqualTo(700);
    assertThat(search.hasSettled()).isFalse();
    run(150, 1, bestAt(20));
    assertThat(search.hasSettled()).isTrue();
    assertThat(search.best()).isBetween(14, 28);
    assertThat(search.predicted()).isEqualTo(700);
  }

  @Test
  void aLatePredictionDoesNotReplaceAMeasurement() {
    run(150, 1, bestAt(20));
    search.setThreads(1, () -> 700);
    assertThat(search.best()).isBetween(14, 28);
  }

  @Test
  void eachThreadCountHasItsOwnSearch() {
    search.setThreads(1, () -> 1);
    run(400, 1, bestAt(16));
    search.setThreads(2, () -> 1);
    // At the old size the cost is as before, so nothing else would end the rest.
    run(150, 2, size -> bestAt(300).applyAsDouble(size) * 0.15);
    assertThat(search.best()).isBetween(200, 450);
    search.setThreads(1, () -> 1);
    assertThat(search.size()).isEqualTo(16);
  }

  @Test
  void slowIterationsAreNotBatched() {
    search.setThreads(1, () -> 1_000);
    run(600, 1, size -> 2e6);
    assertThat(search.size()).isEqualTo(1);
    assertThat(search.best()).isEqualTo(1);
    assertThat(search.stretch()).isEqualTo(1);
  }

  @Test
  void timeOutsideTheLoopCostsNothing() {
    search.setThreads(1, () -> 100);
    for (int call = 0; call < 8; call++) {
      search.report(100, 100_000, now, now + 1_000_000);
      now += 1_000_000_000_000L;
    }
    assertThat(search.best()).isEqualTo(100);
    assertThat(search.stretch()).isEqualTo(5_000);
  }
}
