package dev.tacit.runtime.tune.measure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.core.sample.TimedSites;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoadWatchTest {
  private final LoadWatch watch = new LoadWatch();
  private final SiteTrack site = trackOf(1000);

  @Test
  void aChangeInTheShareOfWritersIsANewLoadButItsNoiseIsNot() {
    assertThat(newLoads(30, site, 1)).isOne();
    assertThat(newLoads(1, site, 0.01) + newLoads(30, site, 0.9)).isZero();
    assertThat(newLoads(2, site, 0.01)).isOne();
    assertThat(newLoads(30, site, 0.04)).isZero();
  }

  @Test
  void soIsTheEndOfTheBusiestSite() {
    newLoads(30, site, 1);
    site.endWindow();
    assertThat(newLoads(30, trackOf(1000), 1)).isOne();
  }

  @Test
  void aLoadThatNeverSettlesIsSeldomNew() {
    int seen = 0;
    for (int round = 0; round < 20; round++) {
      seen += newLoads(5, site, round % 2);
    }
    assertThat(seen).isBetween(2, 5);
  }

  private int newLoads(int windows, SiteTrack track, double writeShare) {
    Window window =
        new Window(20_000_000, 1, 2, 2, 1000, 0, List.of(), 0, new Work(50, writeShare, 1, false));
    return (int)
        IntStream.range(0, windows).filter(i -> watch.isNewLoad(window, List.of(track))).count();
  }

  private static SiteTrack trackOf(long commits) {
    SiteTrack track = new SiteTrack(TimedSites.ran(commits, 50).site());
    track.endWindow();
    return track;
  }
}
