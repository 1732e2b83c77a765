package dev.tacit.runtime.tune.rtm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StationarySolverTest {
  @ParameterizedTest
  @CsvSource({
    "5, 3, 512, 1, 1, 56",
    "5, 3, 512, 0.5, 1, 126",
    "5, 3, 16, 0.5, 1e-6, 126",
    "5, 3, 512, 0.999999, 1e6, 126",
    "5, 3, 512, 1e-6, 1, 126",
    "30, 1, 32768, 0.5, 1, 496",
    "2, 20, 16, 1, 1, 231"
  })
  void agreesWithElimination(
      int threads, int budget, int granules, double transactional, double gap, int states) {
    Timing timing = new Timing(1, 0.1, 0.1, 0, 0, gap);
    Workload workload =
        new Workload(threads, budget, 10, granules, 1, transactional, timing, Cache.L1);
    MarkovChain chain = new RetryChain(workload, new Contention(workload)).chain();
    assertThat(chain.states()).isEqualTo(states);
    assertThat(StationarySolver.solve(chain)).containsExactly(eliminate(chain), within(1e-7));
  }

  /** The dense, direct method of Grassmann, Taksar and Heyman. */
  private static double[] eliminate(MarkovChain chain) {
    int size = chain.states();
    double[][] rates = new double[size][size];
    for (int t = 0; t < chain.transitions(); t++) {
      rates[chain.source(t)][chain.target(t)] += chain.rate(t);
    }
    for (int last = size - 1; last > 0; last--) {
      double exit = Arrays.stream(rates[last], 0, last).sum();
      for (int from = 0; from < last; from++) {
        rates[from][last] /= exit;
        for (int to = 0; to < last; to++) {
          rates[from][to] += rates[from][last] * rates[last][to];
        }
      }
    }
    double[] shares = new double[size];
    shares[0] = 1;
    for (int to = 1; to < size; to++) {
      for (int from = 0; from < to; from++) {
        shares[to] += shares[from] * rates[from][to];
      }
    }
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
