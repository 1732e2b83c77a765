package dev.tacit.runtime.tune.waiting;

import dev.tacit.runtime.core.sync.WaitingRoom.Style;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.experiment.Experiment;
import dev.tacit.runtime.tune.measure.Mean;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides how threads wait for the lock and the gate. Sleeping while one thread runs a burst keeps
 * the data in one cache; spinning overlaps the work between transactions. Only measuring tells
 * which is worth more.
 */
public final class WaitTuner {
  /** Less work than this between transactions cannot repay moving the lock between cores. */
  private static final double LEAST_BETWEEN_NANOS = 150;

  /** Below this many commits a second, the usual style spins anyway. */
  private static final double BURST_THROUGHPUT = 500_000;

  /** Above this many it sleeps anyway. */
  private static final double SURE_BURST_THROUGHPUT = 3_000_000;

  /** Sleeping lengthens waits, so it is only for a lock that is held this share of the time. */
  private static final double SATURATED = 0.6;

  /** With fewer commits a second, a turn is too short to hold a burst. */
  private static final double LEAST_THROUGHPUT = 10_000;

  private static final double TRIAL_SHARE = 0.005;
  private static final long LONGEST_REST_NANOS = 20_000_000_000L;

  private final Mean between = new Mean(2);

  /** For all waits at a limit of 1. */
  private final Experiment<Style> alone;

  // At higher limits, for the lock and for the gate.
  private final Experiment<Style> lock;
  private final Experiment<Style> gate;

  public WaitTuner(Arbiter arbiter) {
    alone = new Experiment<>(arbiter, Style.WATCH, TRIAL_SHARE, LONGEST_REST_NANOS);
    lock = new Experiment<>(arbiter, Style.SPIN, TRIAL_SHARE, LONGEST_REST_NANOS);
    gate = new Experiment<>(arbiter, Style.WATCH, TRIAL_SHARE, LONGEST_REST_NANOS);
  }

  public Style lockStyle(int limit) {
    return (limit == 1 ? alone : lock).running();
  }

  public Style gateStyle(int limit) {
    return (limit == 1 ? alone : gate).running();
  }

  /**
   * Takes in an interval.
   *
   * @param queued whether threads are waiting for a slot
   */
  public void observe(Window interval, boolean queued) {
    // Timing inflates short times, but two threads that take turns must fit theirs between commits.
    between.add(Math.min(interval.betweenNanos(), 2e9 / interval.throughput()));
    boolean reading = interval.work().writeShare() < Work.MOSTLY_READING;
    if (reading && lock.held() != Style.SPIN) {
      // An optimistic loser that slept would leave the other core idle for hundreds of commits.
      lock.hold(Style.SPIN);
    }
    boolean fast = interval.throughput() >= BURST_THROUGHPUT;
    boolean saturated =
        interval.work().busy() >= SATURATED && interval.throughput() >= LEAST_THROUGHPUT;
    if (interval.limit() == 1) {
      List<Style> styles = new ArrayList<>(List.of(Style.WATCH));
      if (fast && between.orElse(0) >= LEAST_BETWEEN_NANOS) {
        styles.add(Style.SPIN);
      }
      if (saturated && interval.throughput() < SURE_BURST_THROUGHPUT) {
        styles.add(Style.SLEEP);
      }
      observe(alone, interval, styles);
    } else {
      observe(
          gate,
          interval,
          queued && saturated ? List.of(Style.WATCH, Style.SLEEP) : List.of(Style.WATCH));
      observe(
          lock,
          interval,
          !queued && fast && !reading ? List.of(Style.SPIN, Style.WATCH) : List.of(Style.SPIN));
    }
  }

  private static void observe(Experiment<Style> experiment, Window interval, List<Style> styles) {
    if (experiment.held() == Style.SLEEP && interval.work().busy() < SATURATED / 2) {
      experiment.hold(Style.WATCH);
    }
    // While the code gets faster, any rival would win.
    boolean measurable = interval.ceiling() > 1 && !interval.work().cold();
    experiment.observe(
        interval.nanos(), interval.throughput(), false, () -> measurable ? styles : List.of());
  }
}
