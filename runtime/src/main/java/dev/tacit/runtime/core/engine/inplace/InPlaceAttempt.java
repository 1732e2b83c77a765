package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.engine.Attempt;

/** A try in place. It takes its outcome early, since the transaction goes with the lock. */
final class InPlaceAttempt extends Attempt {
  private static final InPlaceTx TX = InPlaceTx.TX;

  InPlaceAttempt() {
    super(TX);
  }

  @Override
  public void begin(boolean alone, boolean gated) {
    TX.rejuvenate();
  }

  @Override
  public boolean commit() {
    takeOutcome();
    TX.commit();
    return true;
  }

  @Override
  public void rollBack(boolean restart) {
    TX.rollBack(restart);
    if (restart) {
      dueHooks = null;
    } else {
      takeOutcome();
    }
    TX.discard();
  }

  @Override
  public void end() {}

  @Override
  public void abandon(boolean committed) {}

  private void takeOutcome() {
    dueHooks = TX.hooks();
    leftover = TX.leftover();
  }
}
