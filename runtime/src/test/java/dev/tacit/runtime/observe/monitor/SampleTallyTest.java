package dev.tacit.runtime.observe.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tacit.runtime.observe.report.Snapshot;
import org.junit.jupiter.api.Test;

class SampleTallyTest {
  private final SampleTally tally = new SampleTally();

  @Test
  void theFirstCallCountsForPercentilesOnlyWhileItIsAlone() {
    assertThat(tally.percentile(50)).isNaN();
    tally.addFirstCall(80_000_000);
    assertThat(tally.percentile(50)).isEqualTo(80_000_000);
    tally.addLatency(2_000, 1);
    assertThat(tally.percentile(99)).isCloseTo(2_000, withinPercentage(1));
    assertThat(tally.max()).isEqualTo(80_000_000);
    assertThat(tally.timed()).isEqualTo(2);
  }

  @Test
  void aSampleCountsForAllThatItStandsFor() {
    for (int i = 0; i < 50; i++) {
      tally.addLatency(3_600_000_000_000L, 1);
    }
    tally.addLatency(300, 4096);
    SampleTally copy = new SampleTally();
    copy.addAll(tally);
    assertThat(copy.percentile(90)).isCloseTo(300, withinPercentage(1));
    assertThat(copy.percentile(99)).isCloseTo(3.6e12, withinPercentage(1));
  }

  @Test
  void conflictsAndTheirLinesAreRanked() {
    tally.addConflict("A.rare", null);
    tally.addConflict("B.hot", "B.get(B.java:9)");
    tally.addConflict("B.hot", "B.put(B.java:4)");
    tally.addConflict("B.hot", "B.put(B.java:4)");
    tally.addConflict("B.hot", null);
    assertThat(tally.conflicts())
        .containsExactly(
            new Snapshot.Conflict("B.hot at B.put(B.java:4) and B.get(B.java:9)", 4),
            new Snapshot.Conflict("A.rare", 1));
  }
}
