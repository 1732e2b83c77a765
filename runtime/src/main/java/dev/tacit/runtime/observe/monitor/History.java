package dev.tacit.runtime.observe.monitor;

import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.observe.report.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Throughput, aborts and the limit since counting began, in a fixed space: when the steps run out,
 * each pair becomes one. Times are nanoseconds since that beginning.
 */
final class History {
  static final int MOST_STEPS = 240;
  private static final long FIRST_STEP_NANOS = 100_000_000;

  /** What has been counted since the last window is taken to be at most this old. */
  private static final long UNSEEN_NANOS = 40_000_000;

  private List<Step> steps = new ArrayList<>();
  private long stepNanos = FIRST_STEP_NANOS;
  private long end;
  private Counts counted = Counts.ZERO;

  /**
   * Adds a window of the scheduler.
   *
   * @param totals the counters at its end
   * @param predicted the throughput that was expected in place of {@code measured}, or NaN
   */
  void add(long now, long nanos, Counts totals, int limit, double measured, double predicted) {
    Step window = takeCounts(totals);
    if (limit == Snapshot.Scheduler.UNLIMITED) {
      window.unlimitedTime = (double) nanos;
    } else {
      window.limitedTime = (double) nanos;
      window.limit = (double) nanos * limit;
    }
    if (Double.isFinite(predicted)) {
      window.predictedTime = (double) nanos;
      window.predicted = nanos * predicted;
      window.measured = nanos * measured;
    }
    spread(window, now, nanos);
  }

  /** The steps up to now; none if no transaction has run. */
  List<Snapshot.Moment> until(long now, Counts totals, int presentLimit) {
    if (totals.attempts() == 0) {
      return List.of();
    }
    spread(takeCounts(totals), now, UNSEEN_NANOS);
    // The limit stays as it is while nothing runs, so an idle step has that of the next busy one.
    double limit = presentLimit == Snapshot.Scheduler.UNLIMITED ? Double.NaN : presentLimit;
    List<Snapshot.Moment> moments = new ArrayList<>();
    for (int i = steps.size() - 1; i >= 0; i--) {
      Step step = steps.get(i);
      if (step.limitedTime + step.unlimitedTime > 0) {
        limit = step.limitedTime < step.unlimitedTime ? Double.NaN : step.limit / step.limitedTime;
      }
      long stepEnd = Math.min(end, (i + 1) * stepNanos);
      moments.add(
          new Snapshot.Moment(
              stepEnd,
              step.commits * 1e9 / (stepEnd - i * stepNanos),
              step.aborts / step.attempts,
              limit,
              step.measured / step.predictedTime,
              step.predicted / step.predictedTime));
    }
    Collections.reverse(moments);
    return moments;
  }

  private Step takeCounts(Counts totals) {
    Counts done = totals.minus(counted);
    counted = totals;
    Step step = new Step();
    step.commits = (double) done.commits();
    step.aborts = (double) done.aborts();
    step.attempts = (double) done.attempts();
    return step;
  }

  /** Shares a span out among the steps that it overlaps, or steps would beat against windows. */
  private void spread(Step span, long now, long nanos) {
    long start = Math.max(end, now - Math.max(1, nanos));
    end = Math.max(start + 1, now);
    while (end > MOST_STEPS * stepNanos) {
      joinPairs();
    }
    while (steps.size() * stepNanos < end) {
      steps.add(new Step());
    }
    for (int i = (int) (start / stepNanos); i < steps.size(); i++) {
      long overlap = Math.min(end, (i + 1) * stepNanos) - Math.max(start, i * stepNanos);
      steps.get(i).add(span, overlap / (double) (end - start));
    }
  }

  private void joinPairs() {
    List<Step> joined = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      if (i % 2 == 0) {
        joined.add(steps.get(i));
      } else {
        joined.get(i / 2).add(steps.get(i), 1);
      }
    }
    steps = joined;
    stepNanos *= 2;
  }

  /** Sums. The limit and the throughputs are each multiplied by the time that they held. */
  private static final class Step {
    double commits;
    double aborts;
    double attempts;
    double limit;
    double limitedTime;
    double unlimitedTime;
    double measured;
    double predicted;
    double predictedTime;

    void add(Step other, double share) {
      commits += share * other.commits;
      aborts += share * other.aborts;
      attempts += share * other.attempts;
      limit += share * other.limit;
      limitedTime += share * other.limitedTime;
      unlimitedTime += share * other.unlimitedTime;
      measured += share * other.measured;
      predicted += share * other.predicted;
      predictedTime += share * other.predictedTime;
    }
  }
}
