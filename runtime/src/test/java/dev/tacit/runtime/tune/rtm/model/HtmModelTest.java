package dev.tacit.runtime.tune.rtm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HtmModelTest {
  /** The values come from an independent implementation of the paper, and hold to the digit. */
  @ParameterizedTest
  @CsvSource({
    "2, 2,  5,  512, 1,   0.020, 1.64",
    "4, 4, 10, 2048, 0.5, 0.049, 3.22",
    "8, 2, 10, 2048, 1,   0.283, 3.70"
  })
  void matchesTheReference(
      int threads,
      int budget,
      int length,
      int granules,
      double writes,
      double aborts,
      double throughput) {
    Prediction prediction =
        HtmModel.predict(Workloads.of(threads, budget, length, granules, writes));
    assertThat(prediction.abortProbability()).isCloseTo(aborts, within(0.0005));
    assertThat(prediction.throughput()).isCloseTo(throughput, within(0.005));
    assertThat(prediction.responseTime()).isCloseTo(threads / throughput, withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0.25, 3", "0.25, 0", "1e-15, 1", "0.999999, 1e6"})
  void readersNeverWait(double transactional, double gap) {
    Timing timing = new Timing(1, 0.1, 0.1, 0, 0, gap);
    Prediction prediction =
        HtmModel.predict(new Workload(5, 3, 10, 64, 0, transactional, timing, Cache.L1));
    assertThat(prediction.abortProbability()).isZero();
    assertThat(prediction.responseTime()).isCloseTo(1.2, within(1e-9));
    assertThat(prediction.throughput())
        .isCloseTo(5 / (transactional * 1.2 + (1 - transactional) * gap), withinPercentage(1e-6));
  }

  @Test
  void aTransactionThatNeverFitsSpendsItsBudgetAndThenTakesTheLock() {
    Timing timing = new Timing(1, 0.1, 0.1, 0.25, 0.5, 1);
    // One set of 4 ways: the fifth of 10 writes aborts, half-way through the body.
    Prediction prediction =
        HtmModel.predict(new Workload(1, 3, 10, 64, 1, 1, timing, new Cache(1, 4, 0)));
    assertThat(prediction.abortProbability()).isEqualTo(1);
    assertThat(prediction.responseTime()).isCloseTo(3 * (0.1 + 0.5) + 1.75, within(1e-7));
  }

  @Test
  void theUnitOfTimeDoesNotMatter() {
    Timing seconds = new Timing(1e-9, 1e-10, 1e-10, 0, 0, 1e-9);
    Prediction fast = HtmModel.predict(new Workload(6, 3, 10, 512, 1, 0.5, seconds, Cache.L1));
    Prediction slow =
        HtmModel.predict(new Workload(6, 3, 10, 512, 1, 0.5, Workloads.TIMING, Cache.L1));
    assertThat(fast.abortProbability()).isCloseTo(slow.abortProbability(), within(1e-7));
    assertThat(fast.throughput()).isCloseTo(slow.throughput() * 1e9, withinPercentage(1e-4));
  }

  @Test
  void manyThreadsWithOneAttemptEndUpBehindTheLock() {
    Prediction prediction =
        HtmModel.predict(new Workload(100, 1, 10, 32768, 1, 0.5, Workloads.TIMING, Cache.L1));
    // One transaction per unit of time, and as many gaps.
    assertThat(prediction.throughput()).isCloseTo(2, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({
    "64, 10, 4898229264825 states",
    "1000, 1, 501501 states",
    "1000, 100, about 1.55e+145 states",
    "2147483647, 2147483647, more than 1e+1000 states"
  })
  void refusesAChainThatIsTooLarge(int threads, int budget, String states) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HtmModel.predict(Workloads.of(threads, budget, 10, 512, 1)))
        .withMessageContaining(states);
  }
}
