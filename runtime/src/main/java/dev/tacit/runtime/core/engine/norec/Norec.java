package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.engine.Attempt;
import dev.tacit.runtime.core.engine.Engine;
import dev.tacit.runtime.core.engine.SpeculativeAttempt;
import dev.tacit.runtime.core.engine.SpeculativeBarriers;

/** The engine that can outlive other commits, and tell what a transaction has read. */
public final class Norec extends Engine {
  public static final Engine ENGINE = new Norec();

  private Norec() {
    super("NOrec", Reads.LOGGED, NorecTx.class, SpeculativeBarriers.class);
  }

  @Override
  public Attempt newAttempt() {
    return new SpeculativeAttempt(new NorecTx());
  }
}
