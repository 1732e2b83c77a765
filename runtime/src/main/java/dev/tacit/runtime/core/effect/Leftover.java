package dev.tacit.runtime.core.effect;

/** What a rollback had to leave behind, from least to most. */
public enum Leftover {
  NOTHING,
  /** What an outside effect did. */
  EFFECT,
  /** Also earlier writes to the objects that an effect wrote. */
  EARLIER_WRITES;

  public Leftover and(Leftover other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
