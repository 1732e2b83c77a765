package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.engine.Attempt;
import dev.tacit.runtime.core.engine.TxEngine;

/** The engine whose transactions hold the lock throughout. Only it can have outside effects. */
public final class InPlace extends TxEngine {
  public static final TxEngine ENGINE = new InPlace();

  private InPlace() {
    super("in place", Reads.LOCKED, InPlaceTx.class, InPlaceBarriers.class);
  }

  @Override
  public Attempt newAttempt() {
    return new InPlaceAttempt();
  }
}
