package dev.tacit.runtime.tune.rtm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The model against the simulation. Prints the errors that the manual quotes. */
class SimulationAgreementTest {
  @Test
  void overThePapersGrid() {
    List<Workload> grid = new ArrayList<>();
    for (int length : new int[] {2, 5, 10, 20}) {
      for (int granules : new int[] {512, 2048, 8192, 32768}) {
        for (int threads : new int[] {2, 4, 8}) {
          for (int budget : new int[] {2, 4, 6}) {
            grid.add(Workloads.of(threads, budget, length, granules, 0.5));
            grid.add(Workloads.of(threads, budget, length, granules, 1));
          }
        }
      }
    }
    assertAgreement("the paper's grid", grid, 4000);
  }

  @Test
  void withConflictsAndCapacityAborts() {
    List<Workload> lengths = new ArrayList<>();
    for (int length : new int[] {5, 40, 80, 120, 160, 200, 240, 280, 320}) {
      lengths.add(Workloads.of(4, 4, length, 100_000, 0.5));
    }
    assertAgreement("conflicts and capacity", lengths, 1000);
  }

  @Test
  void withGapsAndLockCosts() {
    List<Workload> grid = new ArrayList<>();
    for (double transactional : new double[] {0.1, 0.5, 0.9}) {
      for (double gap : new double[] {0, 1, 20}) {
        for (int budget : new int[] {1, 3}) {
          Timing timing = new Timing(1, 0.1, 0.1, 0.3, 0.2, gap);
          grid.add(new Workload(6, budget, 10, 1024, 0.5, transactional, timing, Cache.L1));
        }
      }
    }
    assertAgreement("gaps and lock costs", grid, 4000);
  }

  /** The exact curve, and the advice that rests on it, meet the bound at every point. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.5, 0.1, 0.01})
  void onCapacity(double writeProbability) {
    double[] simulated = simulateCapacity(Cache.L1, writeProbability);
    DoubleSummaryStatistics exact = error(ExactLru.curve(Cache.L1, writeProbability), simulated);
    print("exact capacity at P_W " + writeProbability, exact);
    assertThat(exact.getMax()).isLessThan(0.03);
    for (int lines = 100; lines <= 500; lines += 200) {
      int written = (int) Math.round(lines * writeProbability);
      Footprint footprint = new Footprint(lines - written, written, 1, 100, 0);
      assertThat(HardwareAdvice.of(footprint).capacityAbortProbability())
          .isCloseTo(simulated[lines], within(0.03));
    }
  }

  /** The paper states its own error as one mean over all write probabilities. */
  @Test
  void onCapacityByThePapersApproximation() {
    DoubleSummaryStatistics overall = new DoubleSummaryStatistics();
    // The write probability, then the most that the documentation admits: mean and worst.
    double[][] rows = {
      {1, 0.002, 0.01}, {0.5, 0.015, 0.07}, {0.1, 0.032, 0.125}, {0.01, 0.015, 0.05}
    };
    for (double[] row : rows) {
      DoubleSummaryStatistics paper =
          error(new SetOverflow(Cache.L1).curve(row[0]), simulateCapacity(Cache.L1, row[0]));
      print("capacity at P_W " + row[0], paper);
      assertThat(paper.getAverage()).isLessThan(row[1]);
      assertThat(paper.getMax()).isLessThan(row[2]);
      overall.combine(paper);
    }
    print("capacity", overall);
    assertThat(overall.getAverage()).isLessThan(0.03);
  }

  /** Why there are two curves: one that gives the paper's value here cannot also be that close. */
  @Test
  void thePapersOwnValueIsFurtherFromTheSimulationThanTheBound() {
    double simulated = simulateCapacity(Cache.L1, 0.5)[250];
    System.out.printf(Locale.ROOT, "simulated at P_W 0.5 and 250 accesses: %.4f%n", simulated);
    assertThat(simulated - new SetOverflow(Cache.L1).curve(0.5).abortProbability(250))
        .isGreaterThan(0.03);
  }

  @Test
  void onCapacityWithReservedLines() {
    Cache cache = new Cache(64, 8, 20);
    assertThat(error(new SetOverflow(cache).curve(1), simulateCapacity(cache, 1)).getMax())
        .isLessThan(0.03);
  }

  /** By number of accesses, up to the size of the cache, the share of transactions aborted. */
  private static double[] simulateCapacity(Cache geometry, double writeProbability) {
    int runs = 10_000;
    SplittableRandom random = new SplittableRandom(1);
    LruCache cache = new LruCache(geometry);
    double[] aborted = new double[geometry.lines() + 1];
    for (int run = 0; run < runs; run++) {
      cache.begin(random);
      for (int accesses = 1; accesses < aborted.length; accesses++) {
        if (!cache.access(random.nextInt(1 << 30), random.nextDouble() < writeProbability)) {
          aborted[accesses] += 1.0 / runs;
          break;
        }
      }
    }
    for (int accesses = 1; accesses < aborted.length; accesses++) {
      aborted[accesses] += aborted[accesses - 1];
    }
    return aborted;
  }

  private static DoubleSummaryStatistics error(CapacityCurve curve, double[] simulated) {
    return IntStream.range(1, simulated.length)
        .mapToDouble(accesses -> Math.abs(curve.abortProbability(accesses) - simulated[accesses]))
        .summaryStatistics();
  }

  private static void assertAgreement(String name, List<Workload> workloads, int transactions) {
    DoubleSummaryStatistics abortError = new DoubleSummaryStatistics();
    DoubleSummaryStatistics throughputError = new DoubleSummaryStatistics();
    DoubleSummaryStatistics responseError = new DoubleSummaryStatistics();
    for (Workload workload : workloads) {
      Prediction model = HtmModel.predict(workload);
      Prediction simulated = Simulation.run(workload, transactions);
      abortError.accept(Math.abs(model.abortProbability() - simulated.abortProbability()));
      throughputError.accept(Math.abs(model.throughput() / simulated.throughput() - 1));
      responseError.accept(Math.abs(model.responseTime() / simulated.responseTime() - 1));
    }
    print(name + ", abort probability", abortError);
    print(name + ", throughput", throughputError);
    print(name + ", response time", responseError);
    assertThat(abortError.getAverage()).isLessThan(0.05);
    assertThat(throughputError.getAverage()).isLessThan(0.08);
    assertThat(responseError.getAverage()).isLessThan(0.08);
  }

  private static void print(String name, DoubleSummaryStatistics error) {
    System.out.printf(
        Locale.ROOT,
        "%s: mean error %.4f, worst %.4f, %d points%n",
        name,
        error.getAverage(),
        error.getMax(),
        error.getCount());
  }
}
