package dev.tacit.runtime.tune.limit;

/**
 * Tells speculation that is still being generated and compiled from speculation that is slow for
 * good. It cuts the time spent speculating into stages, and watches for a rise from one to the
 * next.
 */
final class WarmUp {
  /** Long enough for noise to average well below {@link #RISE}. */
  static final long STAGE_NANOS = 80_000_000;

  private static final double RISE = 1.15;

  /** So many stages without a rise end the warm-up. */
  private static final int FLAT_STAGES = 4;

  /** Warm speculation is seldom further behind running in place than this. */
  private static final double STALLED = 0.1;

  private static final long LONGEST_STALL_NANOS = 1_500_000_000;

  private static final double FEWEST_EXTRA_LANES = 0.25;

  private long spentNanos;
  private long stageNanos;
  private double stageAttempts;
  private double highestRate;
  private int rises;
  private int flats;

  boolean isOver() {
    return flats >= FLAT_STAGES;
  }

  void end() {
    flats = FLAT_STAGES;
  }

  /** Returns how many lanes beyond the first did useful work, which compiling will not change. */
  static double extraLanes(Window interval) {
    return interval.commits() == 0 ? 1 : interval.lanes() * interval.commitRatio() - 1;
  }

  /** Returns whether conflicts alone would undo the gain, however fast the code became. */
  static boolean isHopeless(Window interval) {
    return extraLanes(interval) < FEWEST_EXTRA_LANES;
  }

  /** Takes in an interval of speculation, and returns whether to go on even if it is losing. */
  boolean deservesPatience(Window interval, double inPlaceThroughput) {
    if (isOver() || isHopeless(interval)) {
      return false;
    }
    spentNanos += interval.nanos();
    stageNanos += interval.nanos();
    stageAttempts += (double) interval.commits() + interval.aborts();
    if (stageNanos < STAGE_NANOS) {
      return true;
    }
    double rate = stageAttempts * 1e9 / stageNanos;
    stageNanos = 0;
    stageAttempts = 0;
    if (rate > RISE * highestRate) {
      highestRate = rate;
      rises++;
      flats = 0;
      return true;
    }
    if (rate <= STALLED * inPlaceThroughput && spentNanos < LONGEST_STALL_NANOS) {
      return true;
    }
    flats++;
    // A long climb has plateaus; the first stage, which always counts as a rise, earns none.
    return !isOver() && flats <= (rises - 1) / 2;
  }
}
