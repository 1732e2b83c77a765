package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.experiment.Experiment;
import dev.tacit.runtime.tune.experiment.Experiment.Outcome;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.Window;
import java.util.List;
import java.util.function.Supplier;

/** One kind of behaviour of a site, with the mode that has measured best in it. */
final class Phase {
  /** Just under 2, so that a doubling of threads is a new phase. */
  private static final double DIFFERENT = 1.75;

  /** Small counts double by chance. */
  private static final double SLACK = 4;

  // Many sites may be on trial in turn, so each gets little.
  private static final double TRIAL_SHARE = 0.005;
  private static final long LONGEST_REST_NANOS = 50_000_000_000L;

  private final Features features;
  private final Decision<Mode> prediction;
  private final Experiment<Mode> experiment;

  /** The tree's choice, or that of the last trial that was won. */
  private Decision<Mode> chosen;

  private boolean mayBeDrafted = true;

  Phase(Features features, Decision<Mode> prediction, Arbiter arbiter) {
    this.features = features;
    this.prediction = prediction;
    this.chosen = prediction;
    this.experiment =
        new Experiment<>(arbiter, prediction.choice(), TRIAL_SHARE, LONGEST_REST_NANOS);
  }

  boolean covers(Features other) {
    return alike(features.threads(), other.threads(), 0)
        && alike(features.size(), other.size(), SLACK)
        && alike(features.readSet(), other.readSet(), SLACK)
        && alike(features.writeSet(), other.writeSet(), SLACK);
  }

  Mode mode() {
    return experiment.held();
  }

  /** The mode for the next window. It differs from {@link #mode()} during a trial. */
  Mode running() {
    return experiment.running();
  }

  /** The path through the trees, and what overruled them if anything did. */
  String reason() {
    return mode() == chosen.choice()
        ? chosen.reason()
        : chosen.reason() + "; but the scheduler wants it to overlap, so " + mode();
  }

  /**
   * Takes in an interval that ran in {@link #running()}. A mode is judged by all sites' commits.
   */
  void observe(Window interval, boolean cold, Supplier<List<Mode>> rivals) {
    Mode before = mode();
    double nanos = 1e9 / experiment.speed();
    if (experiment.observe(interval.nanos(), interval.throughput(), cold, rivals) == Outcome.WON) {
      String correction =
          "; but %s measured %s ns against %s ns for %s, so %1$s"
              .formatted(
                  mode(), Math.round(nanos / experiment.lastGain()), Math.round(nanos), before);
      chosen =
          mode() == prediction.choice()
              ? prediction
              : new Decision<>(mode(), prediction.reason() + correction);
      mayBeDrafted = false;
    }
  }

  void abandonTrial() {
    experiment.abandonTrial();
  }

  /** Takes a mode without a trial, unless it has had one or a draft since the last discharge. */
  void draft(Mode mode) {
    if (mayBeDrafted) {
      mayBeDrafted = false;
      experiment.hold(mode);
    }
  }

  /** Ends a draft, and allows the next. */
  void discharge() {
    if (mode() != chosen.choice()) {
      experiment.hold(chosen.choice());
    }
    mayBeDrafted = true;
  }

  private static boolean alike(double a, double b, double slack) {
    return Math.max(a, b) <= DIFFERENT * Math.min(a, b) + slack;
  }
}
