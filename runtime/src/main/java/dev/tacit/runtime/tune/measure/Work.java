package dev.tacit.runtime.tune.measure;

/**
 * What kind of transactions a window held. A figure that is unknown is NaN.
 *
 * @param lengthNanos the length of those that could overlap, each site weighted by the time that it
 *     takes, so that many tiny ones do not hide a few long ones
 * @param writeShare the share of them that wrote to shared data
 * @param busy the time that all took together, over the window's length
 * @param cold whether much of that time went to twins that are still being made or compiled
 */
public record Work(double lengthNanos, double writeShare, double busy, boolean cold) {
  public static final Work UNKNOWN = new Work(Double.NaN, Double.NaN, Double.NaN, false);

  /** With less work between two writes, moving cache lines costs more than overlapping saves. */
  private static final double SHORTEST_STRETCH_NANOS = 500;

  /** A lock that is held less of the time than this keeps hardly anyone waiting. */
  private static final double LEAST_BUSY = 0.15;

  /** The samples cannot tell a smaller share from none. */
  private static final double LEAST_WRITE_SHARE = 0.005;

  /** A share of writing transactions below which taking turns is mostly a waste. */
  public static final double MOSTLY_READING = 0.25;

  /**
   * Returns whether overlapping could gain anything. Optimistic transactions share nothing until
   * one writes, so what counts is the work from one write to the next. The unknown counts in
   * favour.
   */
  public boolean promisesOverlap() {
    double stretch =
        lengthNanos / (Double.isNaN(writeShare) ? 1 : Math.max(writeShare, LEAST_WRITE_SHARE));
    return !(busy < LEAST_BUSY) && !(stretch < SHORTEST_STRETCH_NANOS);
  }
}
