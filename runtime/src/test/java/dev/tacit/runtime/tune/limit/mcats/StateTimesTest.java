package dev.tacit.runtime.tune.limit.mcats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StateTimesTest {
  private final StateTimes profile = new StateTimes();

  /** The values are from an independent implementation of the paper. */
  @Test
  void whatIfFromOneStateGivesTheReferenceValues() {
    profile.addAttempts(16, 100, 100 * 10, 900, 900 * 8);
    profile.addAbortProbability(16, 0.9, 1);

    Chain chain = profile.chain(16, 2, 16);

    assertThat(chain.throughput(1)).isCloseTo(0.10000, within(5e-6));
    assertThat(chain.throughput(4)).isCloseTo(0.27250, within(5e-6));
    assertThat(chain.throughput(7)).isCloseTo(0.31681, within(5e-6));
    assertThat(chain.throughput(16)).isCloseTo(0.20214, within(5e-6));
    assertThat(IntStream.rangeClosed(1, 16).boxed().max(Comparator.comparing(chain::throughput)))
        .contains(7);
  }

  @Test
  void aWellSampledStateKeepsItsOwnValuesAndAnUnseenOneLiesBetween() {
    profile.addAttempts(2, 1e6, 10e6, 0, 0);
    profile.addAttempts(4, 1e6, 30e6, 1e6, 5e6);

    assertThat(profile.transactionTime(2)).isCloseTo(10, within(0.01));
    assertThat(profile.transactionTime(4)).isCloseTo(35, within(0.01));
    assertThat(profile.transactionTime(3)).isCloseTo(20, within(0.01));
  }

  @Test
  void unseenStatesFollowTheTrendOfTheSeenOnes() {
    for (int running = 10; running <= 50; running += 10) {
      profile.addAttempts(running, 100, 100 * 2 * running, 0, 0);
    }

    assertThat(profile.transactionTime(15)).isCloseTo(30, within(0.5));
    assertThat(profile.transactionTime(45)).isCloseTo(90, within(0.5));
    assertThat(profile.transactionTime(500)).isEqualTo(profile.transactionTime(60));
  }

  @Test
  void oneUnluckySampleDoesNotCondemnAState() {
    profile.addAttempts(2, 1000, 10_000, 0, 0);
    profile.addAttempts(3, 0, 0, 1, 10);

    assertThat(profile.abortProbability(3)).isLessThan(0.02);
  }

  @Test
  void certainAbortsAndALoneTransactionLeaveTimesFinite() {
    profile.addAttempts(1, 1, 10, 0, 0);
    profile.addAbortProbability(1, 1, 1);

    assertThat(profile.abortProbability(1)).isZero();
    assertThat(profile.transactionTime(64)).isFinite().isGreaterThan(10);
  }

  @Test
  void fadedSamplesGiveWayToNewOnes() {
    profile.addAttempts(2, 1000, 10_000, 0, 0);
    profile.fade(0.001);
    profile.addAttempts(2, 99, 99 * 20, 0, 0);

    assertThat(profile.transactionTime(2)).isCloseTo(19.9, within(1e-9));
  }
}
