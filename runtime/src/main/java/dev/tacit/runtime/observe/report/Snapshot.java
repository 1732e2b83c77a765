package dev.tacit.runtime.observe.report;

import dev.tacit.runtime.core.site.Counts;
import java.util.List;

/**
 * All that {@code top} and the report show of one JVM. {@link SnapshotFormat} says how it, and the
 * records in it, may change.
 *
 * @param program the main class or jar, without its arguments, which may be secret
 * @param takenAt milliseconds since 1970
 * @param clockNanos the JVM's {@code System.nanoTime()}, to compare snapshots by
 * @param countedNanos the time since the start, or since the last reset
 * @param history the counted time in equal steps, oldest first
 */
public record Snapshot(
    long pid,
    String program,
    String javaVersion,
    long takenAt,
    long clockNanos,
    long countedNanos,
    Counts totals,
    String htmStatus,
    Scheduler scheduler,
    List<Site> sites,
    List<Moment> history) {

  /**
   * The scheduler now.
   *
   * @param limit {@link #UNLIMITED} if it admits everything
   * @param predictedThroughput commits a second, or NaN
   */
  public record Scheduler(String policy, int limit, int waiting, double predictedThroughput) {
    public static final int UNLIMITED = Integer.MAX_VALUE;

    public String limitInWords() {
      return limit == UNLIMITED ? "none" : Integer.toString(limit);
    }
  }

  /**
   * One atomic method.
   *
   * @param name as in its bean's name, so no other site has it
   * @param countedNanos the time since the start, or since the site's last reset
   * @param batchSize the iterations that share a transaction, or 0 if the site is no loop
   * @param conflicts the most frequent first
   * @param recentP99 of the last 10 to 20 seconds in which it ran
   * @param recentConflict the most frequent in that time, or empty
   */
  public record Site(
      String name,
      long countedNanos,
      Counts counters,
      String mode,
      String modeReason,
      String irrevocableCause,
      Latency latency,
      double meanReadSetSize,
      double meanWriteSetSize,
      int batchSize,
      List<Conflict> conflicts,
      double recentP99,
      String recentConflict) {}

  /** Percentiles in nanoseconds, which are NaN if there is no sample. */
  public record Latency(
      long samples, double p50, double p90, double p99, double p999, double max) {}

  /**
   * What attempts were aborted over.
   *
   * @param location the class and field, and the application's line if that is known
   * @param samples how many of the sampled conflicts were here
   */
  public record Conflict(String location, long samples) {}

  /**
   * One step of the history.
   *
   * @param endNanos since counting began
   * @param limit the mean, or NaN if there was no limit
   * @param measuredThroughput over the windows that had a prediction, and in its unit, which counts
   *     each iteration of a loop; NaN if there was none
   */
  public record Moment(
      long endNanos,
      double commitsPerSecond,
      double abortShare,
      double limit,
      double measuredThroughput,
      double predictedThroughput) {}
}
