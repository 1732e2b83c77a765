package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays the two controllers against their paper's own law, without noise. */
class AutonomicPolicyTest {
  private static final int CORES = 24;

  /** A window in which throughput is n q^(n - 1), with q chosen to put the peak at {@code best}. */
  private static Window window(int limit, int threads, double best) {
    int running = Math.min(limit, threads);
    long attempts = 100_000L * running;
    long commits = Math.round(attempts * Math.exp(-(running - 1) / best));
    return new Window(
        100_000_000,
        limit,
        CORES,
        threads,
        commits,
        attempts - commits,
        List.of(),
        Double.NaN,
        Work.UNKNOWN);
  }

  private static List<Integer> play(
      Policy policy, int first, int windows, IntFunction<Window> world) {
    List<Integer> limits = new ArrayList<>(List.of(first));
    int limit = first;
    for (int i = 0; i < windows; i++) {
      limit = policy.next(world.apply(limit));
      limits.add(limit);
    }
    return limits;
  }

  private static List<Integer> start(Policy policy, IntFunction<Window> world) {
    return play(policy, policy.initialLimit(CORES), 60, world);
  }

  @Test
  void hillClimbGoesOnUntilThroughputHasFallenByATenth() {
    assertThat(start(Policies.parse("hill-climb"), limit -> window(limit, CORES, 5)))
        .containsSequence(2, 3, 4, 5, 6, 7, 8, 1, 5, 5)
        .endsWith(5);
  }

  @Test
  void probabilisticJumpsVerifiesAndMeasuresTheNeighbours() {
    assertThat(start(Policies.parse("probabilistic"), limit -> window(limit, CORES, 5)))
        .containsSequence(5, 6, 4, 5, 5)
        .endsWith(5);
  }

  @Test
  void probabilisticGoesBackWhenItsPredictionIsSlower() {
    IntFunction<Window> cheapAborts =
        limit ->
            new Window(
                100_000_000,
                limit,
                CORES,
                CORES,
                1000L * limit,
                9000L * limit,
                List.of(),
                Double.NaN,
                Work.UNKNOWN);

    assertThat(start(Policies.parse("probabilistic"), cheapAborts))
        .containsSequence(10, 23, 24, 24)
        .endsWith(24);
  }

  @Test
  void theOptimumIsDefinedForOneTransactionAndForEveryCommitRatio() {
    assertThat(ProbabilisticSearch.optimum(window(1, CORES, 5))).isEqualTo(2);
    assertThat(ProbabilisticSearch.optimum(window(4, CORES, 1e12))).isEqualTo(CORES);
    assertThat(ProbabilisticSearch.optimum(window(4, CORES, 1e-3))).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hill-climb", "probabilistic"})
  void searchesAgainOnlyWhenTheCommitRatioLeavesItsRange(String name) {
    Policy policy = Policies.parse(name);
    assertThat(start(policy, limit -> window(limit, CORES, 5))).endsWith(5);

    assertThat(play(policy, 5, 30, limit -> window(limit, CORES, 5.8))).containsOnly(5);
    assertThat(play(policy, 5, 30, limit -> window(limit, CORES, 12))).endsWith(12, 12);
    assertThat(play(policy, 12, 30, limit -> window(limit, CORES, 3))).endsWith(3, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hill-climb", "probabilistic"})
  void leavesALimitOfOneWhenConflictsEnd(String name) {
    Policy policy = Policies.parse(name);
    assertThat(start(policy, limit -> window(limit, 4, 0.5))).endsWith(1);

    assertThat(play(policy, 1, 60, limit -> window(limit, 4, 1e12))).endsWith(4, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hill-climb", "probabilistic"})
  void followsThreadsThatArrive(String name) {
    Policy policy = Policies.parse(name);
    assertThat(start(policy, limit -> window(limit, 3, 10))).endsWith(3);

    assertThat(play(policy, 3, 30, limit -> window(limit, CORES, 10))).endsWith(10, 10);
  }
}
