package dev.tacit.runtime.core.site;

/** Decides how many iterations of one loop share a transaction, and hears how that went. */
public interface BatchPlan {
  /** How many iterations the next batch in this mode should hold: at least 1. */
  int size(SiteMode mode);

  /** How many iterations make a stretch that is worth reading the clock for: at least 1. */
  int stretch(SiteMode mode);

  /**
   * Hears of a stretch of one thread's batches, with their waits and restarts. It is called outside
   * any transaction.
   *
   * @param size what {@link #size} said for them
   * @param trips the length of the whole loop that they were part of
   */
  void report(SiteMode mode, int size, long iterations, long startNanos, long endNanos, long trips);
}
