package dev.tacit.agent.analysis;

/** Whose code a class is, which decides what an outside effect keeps. */
public enum Role {
  APPLICATION,
  /** JDK code with no effects of its own, such as a collection. It counts as its caller. */
  PLAIN,
  /** Libraries, and the rest of the JDK. */
  FOREIGN
}
