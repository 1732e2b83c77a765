package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.tacit.runtime.tune.measure.StateSample;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows that are empty, extreme or at odds with each other must not derail a policy. */
class OddWindowsTest {
  private static final long NANOS = 15_000_000;

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "mcats", "hill-climb", "probabilistic"})
  void anyWindowGivesAUsableLimitAndPrediction(String name) {
    for (int life = 0; life < 30; life++) {
      Policy policy = Policies.parse(name);
      int limit = policy.initialLimit(8);
      for (int phase = 0; phase < 30; phase++) {
        Window odd = oddWindow();
        for (long left = pick(1, 2, 30); left > 0; left--) {
          limit =
              policy.next(
                  new Window(
                      odd.nanos(),
                      limit,
                      odd.cores(),
                      odd.threads(),
                      odd.commits(),
                      odd.aborts(),
                      odd.samples(),
                      odd.betweenNanos(),
                      odd.work()));
          assertThat(limit).isPositive();
          double predicted = policy.predictedThroughput();
          assertThat(predicted < 0 || Double.isInfinite(predicted)).as("%s", odd).isFalse();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "mcats", "hill-climb", "probabilistic"})
  void idleWindowsAndThoseUnderAnotherLimitChangeNothing(String name) {
    Policy policy = Policies.parse(name);
    int limit = policy.initialLimit(8);
    for (int i = 0; i < 200; i++) {
      assertThat(policy.next(untimed(limit, 0, 0))).isEqualTo(limit);
      assertThat(policy.next(untimed(limit + 1, 8, 1000))).isEqualTo(limit);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "mcats", "hill-climb", "probabilistic"})
  void exactCountsAloneAreEnoughToFindParallelism(String name) {
    Policy policy = Policies.parse(name);
    int limit = policy.initialLimit(8);
    int atBest = 0;
    for (int i = 0; i < 400; i++) {
      limit = policy.next(untimed(limit, 8, 500L * Math.min(limit, 8)));
      atBest += limit == 8 ? 1 : 0;
    }
    assertThat(atBest).isGreaterThan(300);
  }

  @Test
  void impossibleMeasurementsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> untimed(0, 1, 1))
        .withMessageContaining("limit");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> untimed(1, 1, -1))
        .withMessageContaining("negative");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new StateSample(0, 1, 1, 1, 1))
        .withMessageContaining("running");
  }

  private static Window untimed(int limit, int threads, long commits) {
    return new Window(NANOS, limit, 8, threads, commits, 0, List.of(), Double.NaN, Work.UNKNOWN);
  }

  private Window oddWindow() {
    List<StateSample> samples = new ArrayList<>();
    for (long left = pick(0, 1, 3); left > 0; left--) {
      samples.add(
          new StateSample(
              (int) pick(1, 2, 500),
              pick(0, 1, 100),
              pick(0, 5_000, NANOS),
              pick(0, 50),
              pick(0, NANOS)));
    }
    double time = random.nextBoolean() ? Double.NaN : (double) pick(0, 100, NANOS);
    return new Window(
        pick(1, NANOS, NANOS, 5_000_000_000L),
        1,
        (int) pick(1, 2, 8, 64),
        (int) pick(0, 1, 2, 8, 1000),
        pick(0, 1, 1000, 1_000_000_000),
        pick(0, 0, 10, 1_000_000_000),
        samples,
        time,
        new Work(time, random.nextDouble(), time / NANOS, random.nextBoolean()));
  }

  private long pick(long... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
