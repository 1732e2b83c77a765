package dev.tacit.runtime.core.engine;

/** Unwinds an attempt. Twins let it pass every handler; the transaction keeps the reason. */
public final class Restart extends Error {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no trace and no state.
  public static final Restart SIGNAL = new Restart();

  /** Why an attempt is given up. */
  public enum Reason {
    /** Something that it read has changed. */
    CONFLICT,
    /** It spends more time or memory on its reads than it could gain by speculating. */
    STARVED,
    /** It has reached an outside effect while speculating. */
    EFFECT,
    /** It has called {@code retry()}. */
    RETRY,
    /** It needs a class whose initialiser must run with no lock held. */
    INITIALISE
  }

  private Restart() {
    super("Tacit restarts this transaction; untracked code must let this pass", null, false, false);
  }
}
