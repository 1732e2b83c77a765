package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two autonomic controllers on a simulated machine. All times are simulated. */
class SimulatedAutonomicTest {
  @ParameterizedTest
  @CsvSource({
    "hill-climb, 2",
    "hill-climb, 16",
    "hill-climb, 64",
    "probabilistic, 2",
    "probabilistic, 16",
    "probabilistic, 64"
  })
  void settlesNearTheBestLimitUnderContention(String name, int cores) {
    Simulation simulation = new Simulation(name, cores, 1).noise(0.05);
    simulation.run(Workload.CONTENDED, cores, 3);

    assertThat(simulation.run(Workload.CONTENDED, cores, 2).throughput())
        .isGreaterThan(0.8 * Simulation.bestFixed(Workload.CONTENDED, cores, cores).throughput());
  }
}
