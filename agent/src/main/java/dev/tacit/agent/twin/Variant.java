package dev.tacit.agent.twin;

/**
 * What a twin's caller knows or promises, which lets objects stay out of the transaction's logs.
 */
public enum Variant {
  /** Nothing. */
  GENERAL,
  /**
   * The receiver was made in the current scope and may not be noted yet. Its fields need no
   * barriers, and the twin notes it if it hands it on. Constructors are always this.
   */
  OWN_RECEIVER,
  /**
   * The caller keeps the result to itself. The twin returns an object that it has made without
   * noting it, and any other in a {@link dev.tacit.runtime.core.engine.NotNew}.
   */
  YIELDS_NEW
}
