package dev.tacit.runtime.core.engine;

/**
 * What a preemptible transaction tells its executor, and asks it. Every call comes from the
 * transaction's own thread.
 */
public abstract class Preemptor {
  /** Set by any thread to have {@link #atSafePoint()} called. Polling twins read it. */
  public volatile boolean requested;

  /**
   * Called between two steps of the application's code, with no lock held. It may block.
   *
   * @return false to give up the attempt
   */
  public abstract boolean atSafePoint();

  /**
   * Called before the body of each attempt. A throwable ends the transaction.
   *
   * @param alone whether the attempt holds the lock, and so has no safe points
   */
  public abstract void beforeAttempt(boolean alone);

  /** Tells whether an attempt that would restart should be rolled back for good instead. */
  public abstract boolean isCancelled();

  /** Called after the body has returned. A throwable rolls the transaction back. */
  public abstract void beforeCommit();

  /** Called before the thread sleeps in {@code retry()}, with no lock held. */
  public abstract void beforeSleep();

  /** Called after that sleep, with no lock held. It may block. */
  public abstract void afterSleep();
}
