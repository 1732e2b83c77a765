package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.core.sync.Phases;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.ForceInline;

/** A try that runs beside others: it passes the gate, and keeps hardware out while it runs. */
public final class SpeculativeAttempt extends Attempt {
  private final SpeculativeTx speculative;
  private int slot = Gate.NO_SLOT;
  private int lastSlot;
  private int phase = Phases.OUTSIDE;

  public SpeculativeAttempt(SpeculativeTx tx) {
    super(tx);
    this.speculative = tx;
  }

  @Override
  public void begin(boolean alone, boolean gated) {
    if (!alone) {
      slot = gated ? Gate.enter(lastSlot) : Gate.NO_SLOT;
      enterPhase();
      speculative.rejuvenate();
    }
    speculative.begin(alone ? SequenceLock.now() : SequenceLock.awaitSnapshot());
  }

  @Override
  public boolean commit() {
    dueHooks = speculative.hooks;
    return speculative.commit();
  }

  @Override
  public void rollBack(boolean restart) {
    // First, so that no error below keeps the slot from other threads.
    leave();
    dueHooks = restart ? null : speculative.hooks;
    speculative.rollBack(restart);
  }

  @Override
  public void end() {
    speculative.clear();
    leave();
  }

  @Override
  public void abandon(boolean committed) {
    leave();
    if (!committed) {
      speculative.abandon();
    }
  }

  @ForceInline
  public void enterPhase() {
    if (Elision.ON) {
      phase = Phases.enter(System.identityHashCode(this));
    }
  }

  @ForceInline
  public void leavePhase() {
    if (Elision.ON && phase != Phases.OUTSIDE) {
      Phases.leave(phase);
      phase = Phases.OUTSIDE;
    }
  }

  private void leave() {
    leavePhase();
    if (slot != Gate.NO_SLOT) {
      Gate.exit(slot);
      lastSlot = slot;
      slot = Gate.NO_SLOT;
    }
  }
}
