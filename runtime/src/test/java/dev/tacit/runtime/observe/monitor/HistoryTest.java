package dev.tacit.runtime.observe.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.observe.report.Snapshot;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final long WINDOW = 23_000_000;
  private static final long DAY = 86_400_000_000_000L;

  private final History history = new History();

  @Test
  void aSteadyRateStaysSteadyThoughWindowsDoNotDivideSteps() {
    int windows = 5000;
    for (int i = 1; i <= windows; i++) {
      history.add(i * WINDOW, WINDOW, totals(i * 69L, i * 23L), 2, 3000, 3300);
    }
    List<Snapshot.Moment> moments =
        history.until(windows * WINDOW, totals(windows * 69L, windows * 23L), 2);
    assertThat(moments)
        .hasSizeBetween(History.MOST_STEPS / 2, History.MOST_STEPS)
        .allSatisfy(
            moment -> {
              assertThat(moment.commitsPerSecond()).isCloseTo(3000, within(0.01));
              assertThat(moment.abortShare()).isCloseTo(0.25, within(1e-9));
              assertThat(moment.limit()).isCloseTo(2, within(1e-9));
              assertThat(moment.predictedThroughput()).isCloseTo(3300, within(0.01));
            });
  }

  @Test
  void noCommitIsLostOverAnIdleYear() {
    history.add(WINDOW, WINDOW, totals(100, 0), 1, 0, Double.NaN);
    history.add(365 * DAY, WINDOW, totals(150, 0), 1, 0, Double.NaN);
    List<Snapshot.Moment> moments = history.until(366 * DAY, totals(157, 0), 1);
    double commits = 0;
    long start = 0;
    for (Snapshot.Moment moment : moments) {
      commits += moment.commitsPerSecond() * (moment.endNanos() - start) / 1e9;
      start = moment.endNanos();
    }
    assertThat(commits).isCloseTo(157, within(1e-6));
    assertThat(moments.size()).isLessThanOrEqualTo(History.MOST_STEPS);
    assertThat(moments.get(1).commitsPerSecond()).isZero();
    assertThat(moments.get(1).limit()).isEqualTo(1);
  }

  @Test
  void whatIsNotThereIsNaN() {
    assertThat(history.until(WINDOW, Counts.ZERO, 1)).isEmpty();
    history.add(WINDOW, WINDOW, totals(5, 0), Snapshot.Scheduler.UNLIMITED, 200, Double.NaN);
    Snapshot.Moment moment = history.until(WINDOW, totals(5, 0), 1).get(0);
    assertThat(moment.limit()).isNaN();
    assertThat(moment.predictedThroughput()).isNaN();
  }

  private static Counts totals(long commits, long aborts) {
    return new Counts(commits, aborts, 0, 0, 0, 0, 0);
  }
}
