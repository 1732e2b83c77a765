package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.tune.limit.Simulation.Run;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MCATS on a simulated machine. All times are simulated. */
class SimulatedMcatsTest {
  @ParameterizedTest
  @CsvSource({"2, 2", "2, 32", "16, 16", "64, 64"})
  void predictsWithinATenthAndFindsTheBestLimit(int cores, int threads) {
    for (Workload workload :
        List.of(
            Workload.DISJOINT, Workload.CONTENDED, Workload.HOT_SPOT, Workload.MOSTLY_OUTSIDE)) {
      Simulation simulation = new Simulation("mcats", cores, 1).noise(0.05);
      simulation.run(workload, threads, 2);

      Run run = simulation.run(workload, threads, 2);

      assertThat(run.errors().mean()).as("%s", workload).isLessThan(0.1);
      assertThat(run.throughput())
          .as("%s", workload)
          .isGreaterThan(0.9 * Simulation.bestFixed(workload, cores, threads).throughput());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 64})
  void whatIfPredictsLimitsChosenAtRandom(int cores) {
    assertThat(Simulation.whatIfError(Workload.CONTENDED, cores, cores, 1)).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.2})
  void predictsBetterThanTheLastWindowDoes(double noise) {
    for (Workload workload : List.of(Workload.TINY, Workload.DISJOINT, Workload.HOT_SPOT)) {
      Simulation simulation = new Simulation("mcats", 2, 1).noise(noise);
      PredictionErrors errors = simulation.run(workload, 2, 5).errors();
      assertThat(errors.mean()).as("%s", workload).isLessThan(errors.meanOfLastWindow());
    }
  }

  @Test
  void probesUpwardFromOneUnlessTransactionsAreTiny() {
    Simulation hot = new Simulation("mcats", 16, 2);
    hot.run(Workload.HOT_SPOT, 16, 4);

    assertThat(hot.run(Workload.HOT_SPOT, 16, 4).windows()).anyMatch(window -> window.limit() > 1);
    assertThat(new Simulation("mcats", 16, 2).run(Workload.TINY, 16, 4).windows())
        .allMatch(window -> window.limit() == 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16})
  void goesBackInPlaceWhenThePhaseChanges(int cores) {
    Simulation simulation = new Simulation("mcats", cores, 3);
    simulation.run(Workload.DISJOINT, cores, 4);
    simulation.run(Workload.HOT_SPOT, cores, 1);

    assertThat(simulation.run(Workload.HOT_SPOT, cores, 2).throughput())
        .isGreaterThan(0.9 * Simulation.bestFixed(Workload.HOT_SPOT, cores, cores).throughput());
  }
}
