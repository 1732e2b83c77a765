package dev.tacit.runtime.core.effect;

/** What a rollback had to leave behind, from least to most. */
public enum Leftover {
  NOTHING,
  /** What an outside effect did. */
  EFFECT,
  /** Also earlier writes to the objects that an effect wrote. */
  EARLIER_WRITES,
  /** Also earlier writes to the objects that a class initialiser wrote. */
  BEFORE_INITIALISER;

  public Leftover and(Leftover other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
