package dev.tacit.runtime.tune.limit;

import java.util.List;

/**
 * What was measured between two decisions of a policy.
 *
 * @param nanos the window's length
 * @param limit the admission limit that was in force
 * @param cores the processors available
 * @param threads the threads that ran, or waited to run, a transaction
 * @param commits all commits, exactly
 * @param aborts all restarts, exactly
 * @param samples the timed attempts by level of concurrency, in any order; may be empty
 * @param betweenNanos the mean time from the end of a thread's transaction to the request for its
 *     next, or NaN if none was timed
 * @param waitNanos the mean wait for admission of timed transactions, those that did not wait
 *     included, or NaN if none was timed
 * @param lengthNanos the length of the transactions that could overlap, each site weighted by the
 *     time that it takes, so that many tiny ones do not hide a few long ones; NaN if unknown
 */
public record Window(
    long nanos,
    int limit,
    int cores,
    int threads,
    long commits,
    long aborts,
    List<StateSample> samples,
    double betweenNanos,
    double waitNanos,
    double lengthNanos) {

  /** A window of one kind of transaction, whose length the samples give. */
  public Window(
      long nanos,
      int limit,
      int cores,
      int threads,
      long commits,
      long aborts,
      List<StateSample> samples,
      double betweenNanos,
      double waitNanos) {
    this(
        nanos,
        limit,
        cores,
        threads,
        commits,
        aborts,
        samples,
        betweenNanos,
        waitNanos,
        Double.NaN);
  }

  public Window {
    if (nanos < 1 || limit < 1 || cores < 1) {
      throw new IllegalArgumentException(
          "nanos, limit and cores must be at least 1, but are "
              + nanos
              + ", "
              + limit
              + " and "
              + cores);
    }
    if (threads < 0 || commits < 0 || aborts < 0 || betweenNanos < 0 || waitNanos < 0) {
      throw new IllegalArgumentException("counts and times must not be negative");
    }
    samples = List.copyOf(samples);
  }

  /** Returns the commits a second. */
  public double throughput() {
    return commits * 1e9 / nanos;
  }

  /** Returns commits over attempts, or NaN if there was no attempt. */
  public double commitRatio() {
    return commits / ((double) commits + aborts);
  }

  /** Returns the most transactions that could have had a core each, whatever the limit. */
  int ceiling() {
    return Math.max(1, Math.min(threads, cores));
  }

  /** Returns the most transactions that could have had a core each under the limit. */
  int lanes() {
    return Math.min(limit, ceiling());
  }
}
