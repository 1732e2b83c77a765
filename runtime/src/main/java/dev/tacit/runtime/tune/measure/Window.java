package dev.tacit.runtime.tune.measure;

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
 * @param work what kind of transactions they were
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
    Work work) {
  /** With less useful work than this from each doubling of the lanes, overlapping cannot pay. */
  private static final double FEWEST_EXTRA_LANES = 0.15;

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
    if (threads < 0 || commits < 0 || aborts < 0 || betweenNanos < 0) {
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
  public int ceiling() {
    return Math.max(1, Math.min(threads, cores));
  }

  /** Returns the most transactions that could have had a core each under the limit. */
  public int lanes() {
    return Math.min(limit, ceiling());
  }

  /** Returns whether aborts alone undo the gain of overlapping, however fast the code becomes. */
  public boolean isHopeless() {
    double doublings = Math.log(Math.max(2, lanes())) / Math.log(2);
    return limit > 1 && commits > 0 && lanes() * commitRatio() - 1 < FEWEST_EXTRA_LANES * doublings;
  }

  /** Returns whether it is too early to judge by this window's throughput. */
  public boolean isWarmingUp() {
    return work.cold() && work.promisesOverlap() && !isHopeless();
  }
}
