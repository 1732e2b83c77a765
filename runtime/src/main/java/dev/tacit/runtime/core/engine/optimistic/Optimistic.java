package dev.tacit.runtime.core.engine.optimistic;

import dev.tacit.runtime.core.engine.Attempt;
import dev.tacit.runtime.core.engine.SpeculativeAttempt;
import dev.tacit.runtime.core.engine.SpeculativeBarriers;
import dev.tacit.runtime.core.engine.TxEngine;

/** The engine in which readers overlap at no cost, and so do the reading halves of writers. */
public final class Optimistic extends TxEngine {
  public static final TxEngine ENGINE = new Optimistic();

  private Optimistic() {
    super("optimistic", Reads.UNCHECKED, OptimisticTx.class, SpeculativeBarriers.class);
  }

  @Override
  public Attempt newAttempt() {
    return new SpeculativeAttempt(new OptimisticTx());
  }

  /** Any writer ends an attempt, so one that has lost a few times is likely to go on losing. */
  @Override
  public int mostConflicts() {
    return 4;
  }
}
