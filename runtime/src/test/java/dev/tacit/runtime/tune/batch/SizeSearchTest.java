package dev.tacit.runtime.tune.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.tune.experiment.Arbiter;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All times here are simulated. */
class SizeSearchTest {
  private static final long WINDOW_NANOS = 20_000_000;

  private final Arbiter arbiter = new Arbiter();
  private final SizeSearch search = new SizeSearch();
  private final Random random = new Random(1);

  /** Near the end of the clock's range, which {@code System.nanoTime} may pass. */
  private long now = Long.MAX_VALUE - 10_000_000;

  private double noise;

  /** Each of the threads reports the same stretch of time. Returns the mean cost. */
  private double run(int windows, int threads, IntToDoubleFunction nanosPerIteration) {
    long first = now;
    long iterations = 0;
    for (int window = 0; window < windows; window++) {
      double weather = Math.exp(noise * random.nextGaussian());
      for (long end = now + WINDOW_NANOS; end - now > 0; ) {
        int size = search.size();
        long count = Math.max(size, search.stretch());
        long start = now;
        now +=
            Math.round(
                (double) (count * threads) * weather * nanosPerIteration.applyAsDouble(size));
        iterations += count * threads;
        for (int thread = 0; thread < threads; thread++) {
          search.report(size, count, start, now);
        }
      }
      search.endWindow();
      arbiter.startWindow();
    }
    return (double) (now - first) / (double) iterations;
  }

  private void predict(int threads, int size) {
    search.setThreads(threads, () -> size, arbiter);
  }

  private static IntToDoubleFunction bestAt(int best) {
    return size -> 10 + 10.0 * best / size + 10.0 * size / best;
  }

  /** Begin and commit are shared by the batch; the chance of an abort grows with it. */
  private static IntToDoubleFunction curve(double overhead, double conflictsPerIteration) {
    return size -> (10 + overhead / size) * Math.min(20, Math.exp(conflictsPerIteration * size));
  }

  private static double least(IntToDoubleFunction cost) {
    return IntStream.rangeClosed(1, SizeSearch.LARGEST).mapToDouble(cost).min().orElseThrow();
  }

  @Test
  void startsAtThePredictionAndMeasurementCorrectsIt() {
    predict(1, 700);
    run(1, 1, bestAt(20));
    assertThat(search.size()).isEqualTo(700);
    assertThat(search.hasSettled()).isFalse();
    run(150, 1, bestAt(20));
    assertThat(search.hasSettled()).isTrue();
    assertThat(search.best()).isBetween(14, 28);
    assertThat(search.predicted()).isEqualTo(700);
  }

  @ParameterizedTest
  @CsvSource({"1, 100, 0.001", "4096, 100, 0.01", "30, 5, 0.5", "1, 5000, 0", "700, 300, 0.03"})
  void convergesFromAnyPrediction(int predicted, double overhead, double conflicts) {
    IntToDoubleFunction cost = curve(overhead, conflicts);
    noise = 0.05;
    predict(1, predicted);
    run(400, 1, cost);
    assertThat(least(cost) / cost.applyAsDouble(search.best())).isGreaterThan(0.9);
    assertThat(least(cost) / run(3000, 1, cost)).isGreaterThan(0.9);
  }

  @Test
  void stopsShortOfACapacityCliff() {
    predict(1, 5);
    run(200, 1, size -> size > 200 ? 500 : 10 + 2000.0 / size);
    assertThat(search.best()).isBetween(160, 200);
  }

  @Test
  void followsARiseInContention() {
    predict(1, 30);
    run(3000, 1, curve(100, 0.0001));
    IntToDoubleFunction contended = curve(100, 0.05);
    run(300, 1, contended);
    assertThat(least(contended) / contended.applyAsDouble(search.best())).isGreaterThan(0.9);
  }

  @Test
  void aLatePredictionDoesNotReplaceAMeasurement() {
    predict(1, 0);
    run(150, 1, bestAt(20));
    predict(1, 700);
    assertThat(search.best()).isBetween(14, 28);
  }

  @Test
  void eachThreadCountHasItsOwnSearch() {
    predict(1, 1);
    run(400, 1, bestAt(16));
    predict(2, 1);
    // At the old size the cost is as before, so nothing else would end the rest.
    run(150, 2, size -> bestAt(300).applyAsDouble(size) * 0.15);
    assertThat(search.best()).isBetween(200, 450);
    predict(1, 1);
    assertThat(search.size()).isEqualTo(16);
  }

  @Test
  void slowIterationsAreNotBatched() {
    predict(1, 1_000);
    run(120, 1, size -> 2e6);
    assertThat(search.size()).isEqualTo(1);
    assertThat(search.best()).isEqualTo(1);
    assertThat(search.stretch()).isEqualTo(1);
  }

  @Test
  void timeOutsideTheLoopCostsNothing() {
    predict(1, 100);
    for (int call = 0; call < 8; call++) {
      search.report(search.size(), 100_000, now, now + 1_000_000);
      now += 1_000_000_000_000L;
    }
    assertThat(search.best()).isEqualTo(100);
    assertThat(search.stretch()).isEqualTo(5_000);
  }
}
