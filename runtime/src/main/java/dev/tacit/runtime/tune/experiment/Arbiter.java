package dev.tacit.runtime.tune.experiment;

import org.jspecify.annotations.Nullable;

/**
 * Allows one trial at a time. Every setting moves the same throughput, so a window in which one
 * tuner's trial ran tells the others nothing. The controller's monitor guards it.
 */
public final class Arbiter {
  /** A trial whose subject has stopped running lapses after so many intervals. */
  private static final int LEASE_INTERVALS = 5;

  private @Nullable Object holder;

  /** Who held the turn during the window that is being judged. */
  private @Nullable Object measured;

  private int leaseLeft;
  private long changes;
  private long loads;

  /** Takes the turn if it is free, or renews it. Returns whether {@code tuner} now holds it. */
  public boolean claim(Object tuner) {
    if (holder != null && holder != tuner) {
      return false;
    }
    holder = tuner;
    leaseLeft = LEASE_INTERVALS;
    return true;
  }

  public void release(Object tuner) {
    if (holder == tuner) {
      holder = null;
    }
  }

  public boolean isHeldBy(Object tuner) {
    return holder == tuner;
  }

  /** Returns whether no trial but {@code tuner}'s own ran in the window that has just ended. */
  public boolean wasCalmFor(Object tuner) {
    return measured == null || measured == tuner;
  }

  /** Tells every tuner that a setting has changed for good, so its measurements are out of date. */
  public void noteChange() {
    changes++;
  }

  /** Tells every tuner that its trials so far, and what they cost, belong to another workload. */
  public void noteNewLoad() {
    interrupt();
    loads++;
  }

  /** Ends whatever trial is under way, without a result. */
  public void interrupt() {
    holder = null;
  }

  /** Counts an interval against the holder's lease. */
  public void endInterval() {
    if (holder != null && --leaseLeft < 0) {
      holder = null;
    }
  }

  /** Starts the next window, and returns whether a trial has begun or ended since the last. */
  public boolean startWindow() {
    boolean passed = measured != holder;
    measured = holder;
    return passed;
  }

  long loads() {
    return loads;
  }

  long changes() {
    return changes;
  }
}
