package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.effect.Hooks;
import dev.tacit.runtime.core.effect.Leftover;
import org.jspecify.annotations.Nullable;

/**
 * One thread's try at a transaction on one engine. The thread reuses it, so that it allocates
 * nothing. A try is {@link #begin}, the twin, {@link #commit} or {@link #rollBack}, {@link #end}.
 */
public abstract class Attempt {
  /** What the twins work on. In place all threads share it, so it is theirs only under the lock. */
  public final Tx tx;

  /** The hooks of the try that has just ended, to run once the thread has left the transaction. */
  public @Nullable Hooks dueHooks;

  /** What that try's rollbacks had to leave. */
  public Leftover leftover = Leftover.NOTHING;

  protected Attempt(Tx tx) {
    this.tx = tx;
  }

  /**
   * Waits until the try may start.
   *
   * @param alone whether the caller has taken the lock for it, as it always has in place
   * @param gated whether the gate's limit applies, if it is not alone
   */
  public abstract void begin(boolean alone, boolean gated);

  /**
   * Commits, and leaves the lock free. After a conflict it returns false or throws {@link Restart},
   * and the transaction has the reason.
   */
  public abstract boolean commit();

  /** Undoes the try. If the thread has the lock, it keeps it. */
  public abstract void rollBack(boolean restart);

  /** Forgets a try that has committed or is rolled back. */
  public abstract void end();

  /**
   * Does the thread's own part for a try that ran out of stack or memory, after which this object
   * is not used again. What it wrote under the lock is left to {@link Tx#repair}.
   */
  public abstract void abandon(boolean committed);
}
