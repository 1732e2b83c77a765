package dev.tacit.annotations;

/** How a transaction runs. Every mode gives the same guarantees. */
public enum Mode {
  /** Follows the agent's {@code mode} option, which by default lets Tacit choose. */
  AUTO,
  /** Speculates in software: writes are buffered until the commit. */
  STM,
  /** Speculates in hardware where the CPU has Intel RTM, and in software elsewhere. */
  HTM,
  /** Runs alone and in place, with an undo log. */
  SERIAL,
  /**
   * Reads beside other transactions with no log, and runs alone from its first write. It restarts
   * if another transaction writes before that.
   */
  OPTIMISTIC
}
