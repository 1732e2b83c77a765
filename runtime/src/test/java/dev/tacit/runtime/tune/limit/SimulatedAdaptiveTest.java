package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.tune.limit.Simulation.Run;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The adaptive policy on a simulated machine. All times are simulated. */
class SimulatedAdaptiveTest {
  @ParameterizedTest
  @CsvSource({"2, 2", "2, 32", "16, 16", "16, 64", "64, 64"})
  void comesWithinATenthOfTheBestFixedLimitInTwoSeconds(int cores, int threads) {
    for (Workload workload : Workload.ALL) {
      Simulation simulation = new Simulation("adaptive", cores, 1);
      simulation.run(workload, threads, 2);

      assertThat(simulation.run(workload, threads, 2.5).throughput())
          .as("%s", workload)
          .isGreaterThan(0.9 * Simulation.bestFixed(workload, cores, threads).throughput());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16, 64})
  void onceWarmTrialsCostUnderTwoPercentWhereInPlaceIsBest(int cores) {
    for (Workload workload : List.of(Workload.HOT_SPOT, Workload.CROWDED)) {
      Simulation adaptive = new Simulation("adaptive", cores, 2).noise(0.2);
      Simulation fixed = new Simulation("fixed:1", cores, 2).noise(0.2);

      adaptive.run(workload, cores, 10);
      fixed.run(workload, cores, 10);

      Run run = adaptive.run(workload, cores, 12);

      assertThat(run.windows()).anyMatch(window -> window.limit() > 1);
      assertThat(run.throughput())
          .as("%s", workload)
          .isGreaterThan(0.98 * fixed.run(workload, cores, 12).throughput());
    }
  }

  @Test
  void neverSpeculatesWhenNothingCanBeGained() {
    Workload rare = new Workload("rare", 5_000, 1.1, 2_000_000, 0, 0);

    assertThat(new Simulation("adaptive", 16, 3).run(Workload.TINY, 16, 8).windows())
        .allMatch(window -> window.limit() == 1);
    assertThat(new Simulation("adaptive", 16, 3).run(rare, 8, 8).windows())
        .allMatch(window -> window.limit() == 1);
    assertThat(new Simulation("adaptive", 16, 3).run(Workload.DISJOINT, 1, 8).windows())
        .allMatch(window -> window.limit() == 1);
  }

  @ParameterizedTest
  @CsvSource({"2, 0.05", "2, 1", "2, 2", "16, 2"})
  void sitsOutAWarmUp(int cores, double seconds) {
    for (int seed = 0; seed < 3; seed++) {
      Simulation simulation = new Simulation("adaptive", cores, seed).warmUp(seconds);
      simulation.run(Workload.DISJOINT, cores, 3 * seconds + 1);

      assertThat(simulation.run(Workload.DISJOINT, cores, 2).throughput())
          .isGreaterThan(0.9 * Simulation.bestFixed(Workload.DISJOINT, cores, cores).throughput());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16, 64})
  void noticesAChangeThatIsInvisibleInPlace(int cores) {
    Workload calm = new Workload("calm", 5_000, 1.2, 500, 0, 0);
    Simulation simulation = new Simulation("adaptive", cores, 6);
    simulation.run(Workload.HOT_SPOT, cores, 4);
    simulation.run(calm, cores, 2);

    assertThat(simulation.run(calm, cores, 2).throughput())
        .isGreaterThan(0.9 * Simulation.bestFixed(calm, cores, cores).throughput());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16, 64})
  void beatsEveryFixedLimitOverThreePhases(int cores) {
    double seconds = Simulation.secondsForThreePhases("adaptive", cores, 7);

    for (int limit = 1; limit <= cores; limit *= 2) {
      assertThat(seconds)
          .as("fixed:%d", limit)
          .isLessThan(Simulation.secondsForThreePhases("fixed:" + limit, cores, 7));
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 2", "2, 8", "16, 16"})
  void followsTheShareOfWritesWithinASecond(int cores, int threads) {
    Simulation simulation = new Simulation("adaptive", cores, 9);
    simulation.run(Workload.LOOK_UPS, threads, 2);
    for (int round = 0; round < 3; round++) {
      for (Workload workload : List.of(Workload.TINY, Workload.LOOK_UPS)) {
        simulation.run(workload, threads, 1);
        assertThat(simulation.run(workload, threads, 1.5).throughput())
            .as("%s", workload)
            .isGreaterThan(0.9 * Simulation.bestFixed(workload, cores, threads).throughput());
      }
    }
  }

  @Test
  void goesBackInPlaceWhenNothingIsLeftToOverlapThoughThatMeasuresNoFaster() {
    Policy policy = Policies.parse("adaptive");
    for (double writeShare : new double[] {0.01, 1}) {
      Work work = new Work(40, writeShare, 1, false);
      for (int i = 0; i < 20; i++) {
        int limit = policy.limit();
        policy.next(new Window(20_000_000, limit, 2, 2, 500_000L * limit, 0, List.of(), 0, work));
      }
      assertThat(policy.limit()).isEqualTo(writeShare < 1 ? 2 : 1);
    }
  }

  @Test
  void followsThreadsThatComeAndGo() {
    Workload workload = new Workload("disjoint, costly barriers", 10_000, 2, 500, 0, 0);
    Simulation simulation = new Simulation("adaptive", 16, 8);
    for (int threads : new int[] {4, 200, 1, 16}) {
      simulation.run(workload, threads, 1.5);

      assertThat(simulation.run(workload, threads, 1.5).throughput())
          .as("%d threads", threads)
          .isGreaterThan(0.9 * Simulation.bestFixed(workload, 16, threads).throughput());
    }
  }
}
