package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class PredictionErrorsTest {
  @Test
  void theMeanIsOverIntervalsOfEquallyManyCommits() {
    PredictionErrors errors = new PredictionErrors();
    errors.add(second(2000), Double.NaN);
    errors.add(second(1000), 1500);
    errors.add(second(3000), 3300);

    // One interval of 1,000 commits at the first speed, and three at the second.
    assertThat(errors.mean()).isCloseTo((0.5 + 3 * 0.1) / 4, within(1e-9));
    assertThat(errors.meanOfLastWindow()).isCloseTo((1 + 3 * 2 / 3.0) / 4, within(1e-9));
  }

  private static Window second(long commits) {
    return new Window(1_000_000_000, 1, 2, 2, commits, 0, List.of(), 0, Work.UNKNOWN);
  }
}
