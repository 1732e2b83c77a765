package dev.tacit.runtime.tune.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sample.TimedSites;
import java.util.List;
import org.junit.jupiter.api.Test;

class WindowTallyTest {
  private static final long WINDOW_NANOS = 20_000_000;

  @Test
  void sitesThatTimingHasSlowedShareOneWindow() {
    // 200,000 commits, one at a time, cannot take more than 100 ns each.
    assertThat(length(track(100_000, 500), track(100_000, 500))).isCloseTo(100, within(0.01));
  }

  @Test
  void manyTinyTransactionsDoNotHideAFewLongOnes() {
    assertThat(length(track(100_000, 50), track(500, 20_000))).isCloseTo(13_350, within(1.0));
  }

  @Test
  void coldCodeDoesNotLookLongerThanItsBytecodesCouldTake() {
    assertThat(length(track(2, 9_000_000))).isEqualTo(4e6);
  }

  private static double length(SiteTrack... tracks) {
    return new WindowTally().take(WINDOW_NANOS, 1, 2, 2, List.of(tracks)).work().lengthNanos();
  }

  private static SiteTrack track(long commits, long runNanos) {
    Sample sample = TimedSites.ran(commits, runNanos);
    SiteTrack track = new SiteTrack(sample.site());
    track.add(sample);
    track.endWindow();
    track.endSamples(WINDOW_NANOS);
    return track;
  }
}
