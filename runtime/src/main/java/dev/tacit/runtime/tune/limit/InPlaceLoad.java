package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;

/** Judges from intervals at a limit of 1 whether overlapping could gain anything. */
final class InPlaceLoad {

  /** Until then a program's speed says more about the compiler than about the limit. */
  private static final long SETTLE_NANOS = 200_000_000;

  /** A collection or a lost core can make one interval or two look promising. */
  private static final int FEWEST_INTERVALS = 3;

  private long observedNanos;
  private int promising;

  void observe(Window interval) {
    observedNanos += interval.nanos();
    boolean worthIt = interval.ceiling() > 1 && interval.work().promisesOverlap();
    promising = worthIt ? Math.min(promising + 1, FEWEST_INTERVALS) : 0;
  }

  boolean isWorthOverlapping() {
    return promising == FEWEST_INTERVALS && observedNanos >= SETTLE_NANOS;
  }
}
