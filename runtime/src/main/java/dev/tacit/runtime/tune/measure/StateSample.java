package dev.tacit.runtime.tune.measure;

/**
 * The timed attempts of one window that ran at one level of concurrency. Times are totals, and
 * leave out the wait for admission.
 *
 * @param running how many transactions were running, the timed one included
 * @param commits how many timed attempts committed
 * @param commitNanos the total time of those
 * @param aborts how many timed attempts aborted
 * @param abortNanos the total time of those
 */
public record StateSample(
    int running, long commits, long commitNanos, long aborts, long abortNanos) {
  public StateSample {
    if (running < 1) {
      throw new IllegalArgumentException("running must be at least 1, but is " + running);
    }
    if (commits < 0 || commitNanos < 0 || aborts < 0 || abortNanos < 0) {
      throw new IllegalArgumentException("counts and times must not be negative");
    }
  }
}
