package dev.tacit.runtime.core.engine;

/** The atomic method that a transaction runs for, as far as the engine needs to know it. */
public interface TxOwner {
  String name();

  /** Tells whether the throwable undoes this method's writes. */
  boolean rollsBackFor(Throwable thrown);

  /**
   * Hears of a transaction's first outside effect, before it happens.
   *
   * @return the effect in the application's terms
   * @throws RuntimeException if effects are forbidden
   */
  String admitEffect(String effect);
}
