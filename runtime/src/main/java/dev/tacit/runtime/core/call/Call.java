package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.norec.NorecTx;
import org.jspecify.annotations.Nullable;

/**
 * One call of an atomic method on the general path. The method's generated runner drives it:
 *
 * <pre>{@code
 * while (true) {
 *   try {
 *     NorecTx tx = attempt.begin();
 *     result = tx == null ? inPlaceTwin(arguments) : speculativeTwin(arguments, tx);
 *     attempt.commit();
 *     break;
 *   } catch (Throwable thrown) {
 *     if (!attempt.failed(thrown)) throw thrown;
 *   }
 * }
 * attempt.finish();
 * }</pre>
 */
public abstract class Call {
  /** The clock value at which this attempt holds the lock, for the runner to mark it abandoned. */
  public long ticket;

  /** Set by the runner when {@link #failed} itself ran out of stack or memory. */
  public boolean abandoned;

  /** Starts the next try. Returns the transaction to speculate in, or null to run in place. */
  public abstract @Nullable NorecTx begin();

  /** Commits, or throws to have {@link #failed} called. */
  public abstract void commit();

  /** Cleans up after a throwable. True to try again; false to let it reach the caller. */
  public abstract boolean failed(Throwable thrown);

  /** Does what follows a commit, outside the transaction. */
  public abstract void finish();
}
