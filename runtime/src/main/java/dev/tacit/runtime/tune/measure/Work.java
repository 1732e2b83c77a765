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
}
