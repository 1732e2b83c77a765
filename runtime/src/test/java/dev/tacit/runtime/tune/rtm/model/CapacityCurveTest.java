package dev.tacit.runtime.tune.rtm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityCurveTest {
  private static final SetOverflow L1 = new SetOverflow(Cache.L1);

  /** The values come from an independent implementation of the paper. */
  @ParameterizedTest
  @CsvSource({
    "1,   0.001878, 0.259611, 0.712932, 0.976223, 228",
    "0.5, 0.000940, 0.139364, 0.462777, 0.842823, 255"
  })
  void matchesTheReference(
      double writes, double at100, double at200, double at250, double at300, long median) {
    CapacityCurve curve = L1.curve(writes);
    assertThat(curve.abortProbability(100)).isCloseTo(at100, within(1e-6));
    assertThat(curve.abortProbability(200)).isCloseTo(at200, within(1e-6));
    assertThat(curve.abortProbability(250)).isCloseTo(at250, within(1e-6));
    assertThat(curve.abortProbability(300)).isCloseTo(at300, within(1e-6));
    assertThat(curve.median()).hasValue(median);
  }

  @ParameterizedTest
  @CsvSource({"4, 2", "1, 3", "5, 1", "3, 3", "2, 5"})
  void agreesWithEnumeration(int sets, int ways) {
    CapacityCurve curve = new SetOverflow(new Cache(sets, ways, 0)).curve(1);
    for (int accesses = 0; accesses <= sets * ways + 2; accesses++) {
      double valid = validSequences(new int[sets], ways, accesses) / Math.pow(sets, accesses);
      assertThat(curve.abortProbability(accesses)).isCloseTo(1 - valid, within(1e-12));
    }
  }

  @Test
  void fourSetsOfTwoWaysTakeSixAccessesIn1440Ways() {
    double aborts = new SetOverflow(new Cache(4, 2, 0)).curve(1).abortProbability(6);
    assertThat((1 - aborts) * Math.pow(4, 6)).isCloseTo(1440, within(1e-9));
  }

  @Test
  void theFirstPossibleOverflowKeepsItsPrecision() {
    assertThat(L1.curve(1).abortProbability(8)).isEqualTo(0.0);
    assertThat(L1.curve(1).abortProbability(9)).isCloseTo(Math.pow(64, -8), withinPercentage(1e-6));
  }

  @Test
  void readsAloneNeverAbort() {
    assertThat(L1.curve(0).abortProbability(Long.MAX_VALUE)).isEqualTo(0.0);
    assertThat(L1.curve(0).median()).isEmpty();
    assertThat(L1.curve(-0.0).median()).isEmpty();
  }

  @Test
  void theMedianMayLieBeyondAFullCache() {
    CapacityCurve curve = L1.curve(1e-4);
    long median = curve.median().orElseThrow();
    assertThat(median).isGreaterThan(512);
    assertThat(curve.abortProbability(median - 1)).isLessThan(0.5);
    assertThat(curve.abortProbability(median)).isGreaterThanOrEqualTo(0.5);
  }

  @Test
  void reservedLinesComeOffTheMedian() {
    assertThat(new SetOverflow(new Cache(64, 8, 3)).curve(1).median()).hasValue(225);
  }

  @Test
  void theExactMedianIsThatOfAnLruSimulation() {
    // An independent simulation gave 249, from a sample.
    assertThat(ExactLru.curve(Cache.L1, 0.5).median().orElseThrow()).isCloseTo(249, within(1L));
  }

  @Test
  void oneSetEvictsALineAtEachAccessOnceItIsFull() {
    CapacityCurve curve = ExactLru.curve(new Cache(1, 4, 1), 0.1);
    for (int accesses = 0; accesses < 50; accesses++) {
      double survival = Math.pow(0.9, Math.max(0, accesses - 3));
      assertThat(curve.abortProbability(accesses)).isCloseTo(1 - survival, within(1e-12));
    }
  }

  private static long validSequences(int[] sets, int ways, int accesses) {
    if (accesses == 0) {
      return 1;
    }
    long count = 0;
    for (int set = 0; set < sets.length; set++) {
      if (++sets[set] <= ways) {
        count += validSequences(sets, ways, accesses - 1);
      }
      sets[set]--;
    }
    return count;
  }
}
