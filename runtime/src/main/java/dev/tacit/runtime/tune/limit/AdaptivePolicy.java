package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.experiment.Experiment;
import dev.tacit.runtime.tune.experiment.Experiment.Outcome;
import dev.tacit.runtime.tune.measure.Intervals;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.List;

/**
 * Keeps one limit, at first 1, until another beats it in an {@link Experiment}. Models only suggest
 * what to try.
 */
final class AdaptivePolicy implements Policy {
  private static final double TRIAL_SHARE = 0.015;

  /** Conflicts that end show in no figure at a limit of 1, so only a routine trial finds that. */
  private static final long LONGEST_REST_NANOS = 1_600_000_000;

  /** After so many intervals with nothing to overlap, it returns to 1 without a trial. */
  private static final int FUTILE_INTERVALS = 4;

  private final Intervals intervals = new Intervals(0);
  private final InPlaceLoad load = new InPlaceLoad();
  private final Challengers challengers = new Challengers();
  private final Experiment<Integer> experiment;

  private int ceiling;
  private int futileIntervals;

  AdaptivePolicy(Arbiter arbiter) {
    experiment = new Experiment<>(arbiter, 1, TRIAL_SHARE, LONGEST_REST_NANOS);
  }

  @Override
  public String name() {
    return "adaptive";
  }

  @Override
  public int initialLimit(int cores) {
    return limit();
  }

  @Override
  public int limit() {
    return experiment.running();
  }

  @Override
  public int next(Window window) {
    Window interval = intervals.add(window, experiment.running());
    if (interval != null) {
      observe(interval);
    }
    return experiment.running();
  }

  @Override
  public double predictedThroughput() {
    return experiment.isOnTrial() ? Double.NaN : experiment.speed();
  }

  @Override
  public boolean isExperimenting() {
    return experiment.isOnTrial();
  }

  private void observe(Window interval) {
    if (!experiment.isOnTrial()) {
      watchLoad(interval);
    }
    if (futileIntervals == FUTILE_INTERVALS) {
      futileIntervals = 0;
      experiment.hold(1);
      return;
    }
    int held = experiment.held();
    Outcome outcome =
        experiment.observe(
            interval.nanos(),
            interval.throughput(),
            interval.isWarmingUp(),
            () ->
                held > 1 || load.isWorthOverlapping() ? challengers.against(interval) : List.of());
    if (outcome == Outcome.CHANGED) {
      challengers.phaseChanged();
    } else if (outcome == Outcome.WON) {
      challengers.won(experiment.held(), held);
    } else if (outcome == Outcome.LOST && held == 1 && interval.limit() > 1) {
      challengers.lostToInPlace(interval);
    }
  }

  private void watchLoad(Window interval) {
    if (interval.limit() == 1) {
      load.observe(interval);
    }
    // A new site has no length until it has been probed.
    Work work = interval.work();
    boolean futile = interval.limit() > 1 && work.lengthNanos() > 0 && !work.promisesOverlap();
    futileIntervals = futile ? futileIntervals + 1 : 0;
    // Threads that come or go call for a trial, even if the throughput does not move.
    if (interval.ceiling() != ceiling) {
      ceiling = interval.ceiling();
      challengers.phaseChanged();
      experiment.reconsider();
    }
  }
}
