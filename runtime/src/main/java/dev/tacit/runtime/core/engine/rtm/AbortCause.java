package dev.tacit.runtime.core.engine.rtm;

/** Why a hardware attempt did not commit. */
public enum AbortCause {
  /** Another thread used the same cache line. */
  CONFLICT,
  /** The transaction outgrew the cache. */
  CAPACITY,
  /** A software transaction took the lock. */
  LOCK,
  /** A speculative transaction was running. */
  PHASE,
  /** It reached what only software does: a throwable, an outside effect, a hook or a retry. */
  SOFTWARE,
  /** The CPU names no cause: an interrupt, a fault, or an instruction that cannot run there. */
  OTHER;

  /**
   * Reads an abort status. The CPU reports a write to the lock or the phase as a conflict like any
   * other, so the caller says whether it has seen either since the attempt began.
   */
  public static AbortCause of(int status, boolean lockWasTaken, boolean softwarePhase) {
    boolean explicit = (status & Rtm.EXPLICIT) != 0;
    if ((status & Rtm.CAPACITY) != 0) {
      return CAPACITY;
    } else if (explicit && status >>> 24 != Rtm.EXCLUDED) {
      return SOFTWARE;
    } else if (softwarePhase) {
      return PHASE;
    } else if (lockWasTaken) {
      return LOCK;
    } else if (explicit) {
      // The clock never goes back, so what excluded it was a speculator that has left since.
      return PHASE;
    }
    return (status & Rtm.CONFLICT) != 0 ? CONFLICT : OTHER;
  }

  /** Tells whether an attempt that ended with this status is worth another. */
  public static boolean mayRetry(int status) {
    return (status & (Rtm.MAY_RETRY | Rtm.CAPACITY | Rtm.EXPLICIT)) == Rtm.MAY_RETRY;
  }
}
