package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;

/** Judges from intervals at a limit of 1 whether overlapping could gain anything. */
final class InPlaceLoad {
  /** With less work to overlap, moving cache lines between cores costs more than it saves. */
  private static final double SHORTEST_NANOS = 500;

  /** A lock that is held less of the time than this keeps hardly anyone waiting. */
  private static final double LEAST_BUSY = 0.15;

  /** Until then a program's speed says more about the compiler than about the limit. */
  private static final long SETTLE_NANOS = 200_000_000;

  /** A collection or a lost core can make one interval or two look promising. */
  private static final int FEWEST_INTERVALS = 3;

  private long observedNanos;
  private int promising;

  void observe(Window interval) {
    observedNanos += interval.nanos();
    promising = isPromising(interval) ? Math.min(promising + 1, FEWEST_INTERVALS) : 0;
  }

  boolean isWorthOverlapping() {
    return promising == FEWEST_INTERVALS && observedNanos >= SETTLE_NANOS;
  }

  /** What is unknown counts in favour of a trial. */
  private static boolean isPromising(Window interval) {
    Work work = interval.work();
    return interval.ceiling() > 1
        && !(work.busy() < LEAST_BUSY)
        && !(work.lengthNanos() < SHORTEST_NANOS);
  }
}
