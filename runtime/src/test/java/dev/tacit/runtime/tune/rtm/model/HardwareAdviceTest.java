package dev.tacit.runtime.tune.rtm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HardwareAdviceTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0, true",
    "4, 2, true",
    "0, 227, true",
    "0, 228, false",
    "123, 123, true",
    "124, 124, false",
    "60000, 0, true",
    "60000, 1, false",
    "70000, 0, false",
    "2147483647, 2147483647, false"
  })
  void keepsOutWhatDoesNotFit(int read, int written, boolean fits) {
    assertThat(HardwareAdvice.of(new Footprint(read, written, 4, 500, 0.1)).fits()).isEqualTo(fits);
  }

  @Test
  void aSiteWithoutConflictsKeepsTheInitialBudget() {
    assertThat(budget(1, 0)).isEqualTo(HardwareAdvice.INITIAL_BUDGET);
    assertThat(budget(Integer.MAX_VALUE, 0)).isEqualTo(HardwareAdvice.INITIAL_BUDGET);
  }

  @Test
  void moreThreadsMakeTheLockDearerAndTheBudgetLarger() {
    assertThat(budget(64, 0.3)).isGreaterThan(budget(4, 0.3));
  }

  @Test
  void hopelessConflictsGoToSoftwareAtOnce() {
    assertThat(budget(2, 1)).isEqualTo(1);
  }

  @Test
  void aPoolGivesTheConflictProbabilityOfTheChain() {
    Footprint footprint = Footprint.inPool(5, 5, 4, 250, 2048);
    Workload workload = new Workload(4, 1, 10, 2048, 0.5, 1, footprint.timing(), Cache.L1);
    assertThat(footprint.conflictProbability())
        .isCloseTo(new Contention(workload).direct(4).abortProbability(), within(1e-12));
  }

  @Test
  void theAdvisedBudgetIsAboutTheBestInSimulation() {
    DoubleSummaryStatistics advised = new DoubleSummaryStatistics();
    DoubleSummaryStatistics initial = new DoubleSummaryStatistics();
    for (int threads : new int[] {2, 8, 24}) {
      for (int granules : new int[] {32, 256, 1024, 8192}) {
        Footprint footprint = Footprint.inPool(5, 5, threads, 250, granules);
        double best =
            IntStream.of(1, 2, 4, 8, 16)
                .mapToDouble(budget -> simulate(footprint, granules, budget))
                .max()
                .orElseThrow();
        advised.accept(
            simulate(footprint, granules, HardwareAdvice.of(footprint).retryBudget()) / best);
        initial.accept(simulate(footprint, granules, HardwareAdvice.INITIAL_BUDGET) / best);
      }
    }
    System.out.println("share of the best throughput, advised budget: " + advised);
    System.out.println("share of the best throughput, initial budget: " + initial);
    assertThat(advised.getAverage()).isGreaterThan(0.95).isGreaterThan(initial.getAverage());
    assertThat(advised.getMin()).isGreaterThan(0.8);
  }

  @Test
  void refusesABadSampleByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Footprint(1, 1, 1, 100, Double.NaN))
        .withMessageStartingWith("conflictProbability");
  }

  private static int budget(int threads, double conflictProbability) {
    return HardwareAdvice.of(new Footprint(5, 5, threads, 250, conflictProbability)).retryBudget();
  }

  private static double simulate(Footprint footprint, int granules, int budget) {
    Workload workload =
        new Workload(
            footprint.threads(), budget, 10, granules, 0.5, 1, footprint.timing(), Cache.L1);
    return Simulation.run(workload, 2000).throughput();
  }
}
