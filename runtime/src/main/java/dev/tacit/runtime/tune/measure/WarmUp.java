package dev.tacit.runtime.tune.measure;

/**
 * Tells twins that are still being made and compiled from twins that are slow for good. It cuts the
 * time that they have run into stages, and watches for a rise from one to the next.
 */
public final class WarmUp {
  /** Long enough for noise to average well below {@link #RISE}. */
  private static final long STAGE_NANOS = 80_000_000;

  private static final double RISE = 1.15;

  /** So many stages without a rise end the warm-up. */
  private static final int FLAT_STAGES = 4;

  /** Compiled twins are seldom further behind running in place than this. */
  private static final double STALLED = 0.25;

  private static final long LONGEST_STALL_NANOS = 1_500_000_000;

  private long spentNanos;
  private long stageNanos;
  private double stageAttempts;
  private double highestRate;
  private int flats;

  public boolean isOver() {
    return flats >= FLAT_STAGES;
  }

  /**
   * Takes in a window in which the twins ran.
   *
   * @param inPlaceRate the commits a second that running in place gave, or 0 if that is unknown
   */
  public void add(long nanos, long attempts, double inPlaceRate) {
    spentNanos += nanos;
    stageNanos += nanos;
    stageAttempts += (double) attempts;
    if (isOver() || stageNanos < STAGE_NANOS) {
      return;
    }
    double rate = stageAttempts * 1e9 / stageNanos;
    stageNanos = 0;
    stageAttempts = 0;
    if (rate > RISE * highestRate) {
      highestRate = rate;
      flats = 0;
    } else if (rate > STALLED * inPlaceRate || spentNanos >= LONGEST_STALL_NANOS) {
      flats++;
    }
  }
}
