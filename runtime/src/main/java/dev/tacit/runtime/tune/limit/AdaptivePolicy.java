package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.limit.Trial.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one limit, at first 1, until another beats it in a measured {@link Trial}. Models only
 * suggest what to try ({@link Challengers}), and an {@link Allowance} bounds what trying may cost.
 */
final class AdaptivePolicy implements Policy {
  private static final int FEWEST_BASELINE_INTERVALS = 4;

  /** Steady time before the first speculation: cold code makes tiny transactions look long. */
  private static final long SETTLE_NANOS = 200_000_000;

  /**
   * After this long in place, a workload that has not settled is not just cold. A window that
   * states its length has allowed for cold code, and needs only the shorter time.
   */
  private static final long UNSETTLED_NANOS = 1_000_000_000;

  /** The share of throughput to spend on an unfinished warm-up, for each extra lane at stake. */
  private static final double WARM_UP_SHARE = 0.05;

  /** So many intervals with one thread, and there is nothing left to overlap. */
  private static final int LONE_INTERVALS = 3;

  private final Intervals intervals = new Intervals(0);
  private final Baseline baseline = new Baseline();
  private final InPlaceLoad load = new InPlaceLoad();
  private final Challengers challengers = new Challengers();
  private final Allowance allowance = new Allowance();
  private final WarmUp warmUp = new WarmUp();
  private int home = 1;
  private @Nullable Trial trial;
  private int loneIntervals;

  @Override
  public String name() {
    return "adaptive";
  }

  @Override
  public int initialLimit(int cores) {
    return limit();
  }

  @Override
  public int next(Window window) {
    Window interval = intervals.add(window, limit());
    if (interval != null) {
      trial = trial == null ? observe(interval) : judge(trial, interval);
    }
    return limit();
  }

  @Override
  public double predictedThroughput() {
    return trial == null ? baseline.throughput() : Double.NaN;
  }

  @Override
  public boolean isExperimenting() {
    return trial != null;
  }

  private int limit() {
    return trial == null ? home : trial.limit();
  }

  /** Takes in an interval at the home limit, and returns the trial to start, if any. */
  private @Nullable Trial observe(Window interval) {
    allowance.earn(interval);
    if (baseline.addAndDetectChange(interval)) {
      load.clear();
      challengers.restart();
      allowance.grant();
    }
    if (home == 1) {
      load.observe(interval);
    }
    loneIntervals = interval.ceiling() == 1 ? Math.min(loneIntervals + 1, LONE_INTERVALS) : 0;
    if (loneIntervals == LONE_INTERVALS && home > 1) {
      moveTo(1);
    }
    if (loneIntervals > 0 || !isReadyForTrial(interval) || !allowance.tryToStart()) {
      return null;
    }
    return new Trial(challengers.next(interval), baseline);
  }

  private boolean isReadyForTrial(Window interval) {
    if (baseline.intervals() < FEWEST_BASELINE_INTERVALS || baseline.isShifting()) {
      return false;
    }
    boolean settled =
        warmUp.isOver()
            || baseline.nanos() >= SETTLE_NANOS
            || load.observedNanos()
                >= (Double.isNaN(interval.lengthNanos()) ? UNSETTLED_NANOS : SETTLE_NANOS);
    return home > 1 || (settled && load.isWorthSpeculating(interval));
  }

  /** Takes in an interval of a trial, and returns the trial to go on with, if any. */
  private @Nullable Trial judge(Trial current, Window interval) {
    allowance.charge(interval, baseline.throughput());
    Verdict verdict = current.add(interval);
    // Every interval counts, or a run of close trials would make one stage last for ever.
    boolean warming = home == 1 && warmUp.deservesPatience(interval, baseline.throughput());
    if (verdict == Verdict.WON) {
      warmUp.end();
      moveTo(current.limit());
      return null;
    }
    if (verdict == Verdict.OPEN) {
      return current;
    }
    if (home > 1) {
      return null;
    }
    if (challengers.redirect(interval)) {
      return new Trial(challengers.next(interval), baseline);
    }
    if (warming) {
      return new Trial(interval.limit(), baseline);
    }
    if (!warmUp.isOver() && !WarmUp.isHopeless(interval)) {
      postponeWarmUp(interval);
    }
    return null;
  }

  private void postponeWarmUp(Window lost) {
    double loss = Math.max(0, 1 - lost.throughput() / baseline.throughput());
    allowance.postpone(loss * WarmUp.STAGE_NANOS / (WARM_UP_SHARE * WarmUp.extraLanes(lost)));
  }

  private void moveTo(int limit) {
    challengers.won(limit, home);
    home = limit;
    baseline.restart();
    load.clear();
    allowance.reward();
  }
}
