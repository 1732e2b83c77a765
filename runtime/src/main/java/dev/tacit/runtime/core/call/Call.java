package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.Tx;
import org.jspecify.annotations.Nullable;

/** One call of an atomic method on the general path. {@link Runner} drives it. */
abstract class Call {
  /** The id of the thread, if the lock is this call's to release whenever that thread has it. */
  long lockOwner = Long.MIN_VALUE;

  /** The transaction of the running try, or null between two. */
  @Nullable Tx tx;

  /** Whether the try is a scope of a transaction that goes on after it. */
  boolean hasOpenScope;

  /** Set while a throwable from the try may rest on torn data, and so must not get out. */
  boolean mayBeTorn;

  /** Set by the runner when {@link #failed} itself ran out of stack or memory. */
  boolean abandoned;

  /** Starts the next try. */
  abstract Tx begin();

  /**
   * Commits, and does what follows outside the transaction. If it returns false or throws, nothing
   * has been committed, and {@link #failed} comes next.
   */
  abstract boolean commit();

  /** Cleans up after a throwable. True to try again; false to let it reach the caller. */
  abstract boolean failed(Throwable thrown);
}
