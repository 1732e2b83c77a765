package dev.tacit.runtime.core.engine;

/** What twins may do besides the work of their engine, if that speculates. */
public enum Decoration {
  NONE,
  /** Calls {@link SpeculativeTx#poll} at each method's start and in each loop. */
  POLLING,
  /** Tells {@link SpeculativeTx#count} how many bytecodes the original would have executed. */
  COUNTING
}
