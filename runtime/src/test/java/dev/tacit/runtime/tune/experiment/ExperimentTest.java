package dev.tacit.runtime.tune.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** All speeds here are simulated. */
class ExperimentTest {
  private static final long NANOS = 20_000_000;

  private final Arbiter arbiter = new Arbiter();
  private final Experiment<String> one = new Experiment<>(arbiter, "old", 0.01, 1_000_000_000);
  private final Experiment<String> other = new Experiment<>(arbiter, "old", 0.01, 1_000_000_000);

  @SafeVarargs
  private void window(double speed, boolean cold, Experiment<String>... running) {
    for (Experiment<String> experiment : running) {
      experiment.observe(NANOS, speed, cold, () -> List.of("old", "new"));
    }
    arbiter.endInterval();
    arbiter.startWindow();
  }

  private static double factor(Experiment<String> experiment, double ofNew) {
    return experiment.running().equals("new") ? ofNew : 1;
  }

  @Test
  void twoSettingsTakeTurnsAndNeitherGetsTheOthersCredit() {
    for (int i = 0; i < 500; i++) {
      window(100 * factor(one, 2) * factor(other, 0.9), false, one, other);
      assertThat(one.isOnTrial() && other.isOnTrial()).isFalse();
      assertThat(other.held()).isEqualTo("old");
    }
    assertThat(one.held()).isEqualTo("new");
    assertThat(other.hasSettled()).isTrue();
  }

  @Test
  void lostTrialsCostTheirShare() {
    double sum = 0;
    for (int i = 0; i < 5000; i++) {
      sum += factor(one, 0.1);
      window(factor(one, 0.1), false, one);
    }
    assertThat(sum / 5000).isBetween(0.988, 0.995);
  }

  @Test
  void aNewLoadOwesNothingForTheTrialsOfTheLast() {
    for (int i = 0; i < 20; i++) {
      window(factor(one, 0.01), false, one);
    }
    arbiter.noteNewLoad();
    for (int i = 0; i < 12; i++) {
      window(factor(one, 2), false, one);
    }
    assertThat(one.held()).isEqualTo("new");
  }

  @Test
  void aColdRivalCannotLose() {
    double speed = 0.01;
    for (int i = 0; i < 30; i++) {
      speed = one.isOnTrial() ? Math.min(2, speed * 1.5) : speed;
      window(factor(one, speed), speed < 2, one);
    }
    assertThat(one.held()).isEqualTo("new");
  }

  @Test
  void aTrialWhoseSubjectStopsGivesUpItsTurn() {
    while (!one.isOnTrial()) {
      window(1, false, one);
    }
    for (int i = 0; i < 20; i++) {
      window(factor(other, 2), false, other);
    }
    assertThat(one.running()).isEqualTo("old");
    assertThat(other.held()).isEqualTo("new");
  }
}
