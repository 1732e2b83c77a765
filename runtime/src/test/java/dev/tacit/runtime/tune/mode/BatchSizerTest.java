package dev.tacit.runtime.tune.mode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All costs here are simulated. */
class BatchSizerTest {
  private static final int LIMIT = 4096;

  /** Begin and commit are shared by the batch; the chance of an abort grows with it. */
  private static IntToDoubleFunction curve(double overhead, double conflictsPerIteration) {
    return size -> (10 + overhead / size) * Math.min(20, Math.exp(conflictsPerIteration * size));
  }

  private static double sweep(IntToDoubleFunction cost) {
    return IntStream.rangeClosed(1, LIMIT).mapToDouble(cost).min().orElseThrow();
  }

  /** Returns the mean throughput, as a fraction of the best. */
  private static double run(
      BatchSizer sizer, int windows, IntToDoubleFunction cost, double noise, long seed) {
    Random random = new Random(seed);
    double work = 0;
    for (int i = 0; i < windows; i++) {
      assertThat(sizer.running() >= 1 && sizer.running() <= LIMIT).isTrue();
      work += 1 / cost.applyAsDouble(sizer.running());
      sizer.observe(cost.applyAsDouble(sizer.running()) * Math.exp(noise * random.nextGaussian()));
    }
    return work / windows * sweep(cost);
  }

  @ParameterizedTest
  @CsvSource({"1, 100, 0.001", "4096, 100, 0.01", "30, 5, 0.5", "1, 5000, 0", "700, 300, 0.03"})
  void convergesFromAnyPrediction(int predicted, double overhead, double conflicts) {
    IntToDoubleFunction cost = curve(overhead, conflicts);
    for (int seed = 0; seed < 10; seed++) {
      BatchSizer sizer = new BatchSizer(predicted, LIMIT);
      assertThat(sizer.running()).isEqualTo(predicted);
      run(sizer, 400, cost, 0.05, seed);
      assertThat(sweep(cost) / cost.applyAsDouble(sizer.best())).isGreaterThan(0.9);
      assertThat(run(sizer, 3000, cost, 0.05, seed + 100)).isGreaterThan(0.9);
    }
  }

  @Test
  void stopsShortOfACapacityCliff() {
    IntToDoubleFunction cost = size -> size > 200 ? 500 : 10 + 2000.0 / size;
    BatchSizer sizer = new BatchSizer(5, LIMIT);
    run(sizer, 200, cost, 0, 0);
    assertThat(sizer.best()).isBetween(168, 200);
  }

  @Test
  void followsARiseInContention() {
    BatchSizer sizer = new BatchSizer(30, LIMIT);
    run(sizer, 3000, curve(100, 0.0001), 0, 0);
    IntToDoubleFunction contended = curve(100, 0.05);
    run(sizer, 300, contended, 0, 0);
    assertThat(sweep(contended) / contended.applyAsDouble(sizer.best())).isGreaterThan(0.9);
  }

  @Test
  void staysWithinItsLimit() {
    assertThat(new BatchSizer(-5, 10).running()).isEqualTo(1);
    BatchSizer sizer = new BatchSizer(99, 1);
    for (int i = 0; i < 300; i++) {
      assertThat(sizer.observe(10)).isEqualTo(1);
    }
  }
}
