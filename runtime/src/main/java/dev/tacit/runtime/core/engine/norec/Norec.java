package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.engine.Attempt;
import dev.tacit.runtime.core.engine.SpeculativeAttempt;
import dev.tacit.runtime.core.engine.SpeculativeBarriers;
import dev.tacit.runtime.core.engine.TxEngine;

/** The engine that can outlive other commits, and tell what a transaction has read. */
public final class Norec extends TxEngine {
  public static final TxEngine ENGINE = new Norec();

  private Norec() {
    super("NOrec", Reads.LOGGED, NorecTx.class, SpeculativeBarriers.class);
  }

  @Override
  public Attempt newAttempt() {
    return new SpeculativeAttempt(new NorecTx());
  }
}
