package dev.tacit.runtime.tune.limit.mcats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class ChainTest {
  @Test
  void agreesWithTheProductFormSolution() {
    IntToDoubleFunction thrashing = running -> Math.pow(1.4, running);
    for (double between : new double[] {0.1, 5, 300, 1e5}) {
      for (int limit = 1; limit <= 45; limit++) {
        double weight = 1;
        double weights = 1;
        double commits = 0;
        for (int state = 1; state <= 40; state++) {
          int running = Math.min(state, limit);
          double rate = running / thrashing.applyAsDouble(running);
          weight *= (41 - state) / between / rate;
          weights += weight;
          commits += weight * rate;
        }
        assertThat(new Chain(40, between, thrashing).throughput(limit))
            .isCloseTo(commits / weights, withinPercentage(1e-6));
      }
    }
  }

  @Test
  void threadsThatNeverMeetEachCommitOnceACycle() {
    assertThat(new Chain(8, 3, running -> 2).throughput(8))
        .isCloseTo(8 / 5.0, withinPercentage(1e-6));
  }

  @Test
  void aMillionThreadsNeitherOverflowNorVanish() {
    assertThat(new Chain(1_000_000, 1, running -> 10).throughput(4))
        .isCloseTo(0.4, withinPercentage(1e-6));
    assertThat(new Chain(1_000_000, 1e9, running -> 10).throughput(4))
        .isCloseTo(1e-3, withinPercentage(1e-3));
  }

  @Test
  void noTimeBetweenTransactionsKeepsTheGateFull() {
    assertThat(new Chain(8, 0, running -> 10).throughput(3)).isCloseTo(0.3, withinPercentage(1e-6));
  }

  @Test
  void refusesImpossibleInput() {
    assertThatIllegalArgumentException().isThrownBy(() -> new Chain(0, 1, running -> 1));
    assertThatIllegalArgumentException().isThrownBy(() -> new Chain(1, Double.NaN, running -> 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Chain(1, 1, running -> 1).throughput(0));
  }
}
