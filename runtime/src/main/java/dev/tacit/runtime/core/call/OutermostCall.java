package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.effect.Hooks;
import dev.tacit.runtime.core.effect.Leftover;
import dev.tacit.runtime.core.engine.BytecodeCounter;
import dev.tacit.runtime.core.engine.Patience;
import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.norec.NorecTx;
import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sample.Sampler;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.core.sync.Phases;
import dev.tacit.runtime.core.sync.SequenceLock;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A whole transaction, with its restarts. A thread reuses one, so that it allocates nothing. */
final class OutermostCall extends Call {
  /** After this many conflicts a transaction runs alone, so none starves. */
  private static final int MAX_CONFLICTS = 8;

  /** The attempt that a class initialiser, which started this one, has suspended. */
  private final @Nullable OutermostCall outer;

  final Sampler sampler = new Sampler();
  private @Nullable NorecTx speculative;
  private @Nullable Site site;
  private @Nullable Patience patience;
  private @Nullable Hooks dueHooks;
  private Leftover leftover = Leftover.NOTHING;
  private Path forcedPath = Path.PLANNED;
  private int conflicts;
  private int slot = Gate.NO_SLOT;
  private int lastSlot;
  private int phase = Phases.OUTSIDE;

  /** Whether speculative twins are running. Otherwise a {@link #ticket} means in-place ones. */
  boolean speculating;

  /** Set before the start by the priority executor, which limits its own workers. */
  @Nullable Preemptor preemptor;

  OutermostCall(@Nullable OutermostCall outer) {
    this.outer = outer;
  }

  boolean isActive() {
    return site != null;
  }

  OutermostCall start(Site started) {
    site = started;
    conflicts = 0;
    forcedPath = Path.FIRST;
    return this;
  }

  void adopt(Site started, long heldTicket) {
    start(started);
    ticket = heldTicket;
    forcedPath = Path.PLANNED;
    sampler.forget();
  }

  NorecTx speculative() {
    if (speculative == null) {
      speculative = new NorecTx();
    }
    return speculative;
  }

  @Override
  public @Nullable NorecTx begin() {
    Site current = site();
    if (forcedPath == Path.FIRST) {
      boolean probe = preemptor == null && outer == null && current.takeProbe();
      forcedPath = probe ? Path.PROBE : Path.PLANNED;
      sampler.start(current, probe);
    }
    if (forcedPath == Path.ALONE
        || (forcedPath == Path.PLANNED && preemptor == null && current.runsInPlace())) {
      ticket = SequenceLock.acquire();
      prepare(InPlaceTx.TX, current);
      InPlaceTx.TX.rejuvenate();
      announce(true);
      sampler.admitted(Sample.Path.IN_PLACE);
      return null;
    }
    NorecTx tx = speculative();
    if (forcedPath == Path.READ_SET) {
      tx.beginExclusive();
    } else if (forcedPath == Path.PROBE) {
      ticket = SequenceLock.acquire();
      tx.beginExclusive();
      BytecodeCounter.begin(tx, ticket);
    } else {
      slot = preemptor == null ? Gate.enter(lastSlot) : Gate.NO_SLOT;
      if (Elision.ON) {
        phase = Phases.enter(System.identityHashCode(this));
      }
      tx.rejuvenate();
      tx.begin();
    }
    prepare(tx, current);
    speculating = true;
    if (tx.preemptor != preemptor) {
      tx.preemptor = preemptor;
    }
    announce(tx.isExclusive());
    sampler.speculating(tx);
    sampler.admitted(forcedPath == Path.PROBE ? Sample.Path.PROBE : Sample.Path.SPECULATIVE);
    return tx;
  }

  @Override
  public void commit() {
    Site current = site();
    if (preemptor != null) {
      preemptor.beforeCommit();
    }
    if (!speculating) {
      InPlaceTx tx = InPlaceTx.TX;
      tx.checkCommittable();
      sampler.committing(tx);
      current.serialCommits++;
      if (tx.isIrrevocable()) {
        current.countIrrevocable();
      }
      takeOutcome(tx);
      tx.commit();
      ticket = 0;
      return;
    }
    NorecTx tx = speculative();
    tx.checkCommittable();
    sampler.committing(tx);
    if (tx.isExclusive()) {
      current.serialCommits++;
    }
    tx.commit();
    ticket = 0;
  }

  @Override
  public void finish() {
    try {
      if (speculating) {
        NorecTx tx = speculative();
        boolean alone = tx.isExclusive();
        dueHooks = tx.swapHooks(null);
        endSpeculation();
        if (!alone) {
          site().speculativeCommits.increment();
        }
      }
      leave(true);
    } catch (VirtualMachineError e) {
      // The commit stands, so the caller must not see a throwable.
      abandoned = true;
    }
  }

  @Override
  public boolean failed(Throwable thrown) {
    Tx tx = speculating ? speculative() : ticket != 0 ? InPlaceTx.TX : null;
    if (tx != null
        && tx.restartReason() == null
        && tx.unfinishedRollback == null
        && !site().rollsBackFor(thrown)
        && commitDespiteThrowable()) {
      finish();
      StackTraces.restoreAll(thrown);
      return false;
    }
    Restart.Reason reason = tx == null ? null : tx.restartReason();
    if (tx != null && reason != null && (preemptor == null || !preemptor.isCancelled())) {
      restart(tx, reason);
      return true;
    }
    rollBack();
    site().rollbacks.increment();
    leave(false);
    try {
      StackTraces.restoreAll(thrown);
    } catch (VirtualMachineError e) {
      // The throwable matters more than the names in its trace.
      return false;
    }
    return false;
  }

  /** Finishes what {@link #failed} could not. The lock has its own recovery. */
  void cleanUp() {
    ticket = 0;
    dueHooks = null;
    if (speculating) {
      speculative().rollBack(true);
    }
    endSpeculation();
    if (site != null) {
      sampler.forget();
      leave(false);
    }
    abandoned = false;
  }

  private boolean commitDespiteThrowable() {
    try {
      commit();
      return true;
    } catch (Restart conflict) {
      return false;
    }
  }

  private void rollBack() {
    // First, so that no error below keeps the slot from other threads.
    leaveGate();
    if (speculating) {
      speculative().rollBack(false);
      dueHooks = speculative().swapHooks(null);
    } else if (ticket != 0) {
      InPlaceTx.TX.rollBack(false);
      takeOutcome(InPlaceTx.TX);
      InPlaceTx.TX.discard();
    }
    releaseLock();
    endSpeculation();
  }

  private void restart(Tx tx, Restart.Reason reason) {
    patience = tx.patienceSoFar();
    boolean hasReadSet = speculating;
    boolean probed = forcedPath == Path.PROBE;
    if (speculating) {
      leaveGate();
      speculative().rollBack(true);
      if (reason == Restart.Reason.CONFLICT) {
        sampler.conflicted(site(), speculative());
      }
    } else {
      InPlaceTx.TX.rollBack(true);
      InPlaceTx.TX.discard();
    }
    if (reason == Restart.Reason.RETRY && !hasReadSet) {
      // In place, reads are not logged. Keep the lock, and run again to learn what to wait for.
      forcedPath = Path.READ_SET;
      site().aborts.increment();
      return;
    }
    if (reason == Restart.Reason.RETRY) {
      if (ticket == 0) {
        ticket = SequenceLock.acquire();
      }
      RetryWaiters.releaseAndAwait(speculative(), preemptor);
      ticket = 0;
      conflicts = 0;
    }
    releaseLock();
    endSpeculation();
    forcedPath = nextPath(reason);
    sampler.restarted(reason == Restart.Reason.RETRY);
    if (reason == Restart.Reason.INITIALISE) {
      Objects.requireNonNull(patience).initialiseWanted();
    } else if (!probed || reason == Restart.Reason.RETRY) {
      site().aborts.increment();
    }
  }

  private Path nextPath(Restart.Reason reason) {
    return switch (reason) {
      case CONFLICT -> ++conflicts >= MAX_CONFLICTS ? Path.ALONE : Path.PLANNED;
      case STARVED, EFFECT, INITIALISE -> Path.ALONE;
      case RETRY -> Path.PLANNED;
    };
  }

  private void announce(boolean alone) {
    if (preemptor != null) {
      preemptor.beforeAttempt(alone);
    }
  }

  private void prepare(Tx tx, Site current) {
    if (tx.owner != current) {
      tx.owner = current;
    }
    if (patience != null) {
      tx.inherit(patience);
    }
  }

  private void takeOutcome(InPlaceTx tx) {
    dueHooks = tx.swapHooks(null);
    leftover = tx.leftover();
  }

  private void releaseLock() {
    if (ticket != 0) {
      SequenceLock.release();
      ticket = 0;
    }
  }

  private void endSpeculation() {
    if (speculating) {
      speculative().clear();
      speculating = false;
    }
    leaveGate();
  }

  private void leaveGate() {
    if (Elision.ON && phase != Phases.OUTSIDE) {
      Phases.leave(phase);
      phase = Phases.OUTSIDE;
    }
    if (slot != Gate.NO_SLOT) {
      Gate.exit(slot);
      lastSlot = slot;
      slot = Gate.NO_SLOT;
    }
  }

  /** Frees this object before the hooks run, since they may start transactions. */
  private void leave(boolean committed) {
    Site ended = site();
    Hooks hooks = dueHooks;
    Leftover left = leftover;
    site = null;
    preemptor = null;
    patience = null;
    dueHooks = null;
    if (outer != null) {
      ActiveCalls.pop(outer);
    }
    try {
      sampler.end(committed);
    } catch (VirtualMachineError e) {
      // The hooks matter more than a sample.
      sampler.forget();
    }
    if (left != Leftover.NOTHING) {
      leftover = Leftover.NOTHING;
      ended.report(left);
    }
    if (hooks != null) {
      hooks.run(ended.name());
    }
  }

  private Site site() {
    return Objects.requireNonNull(site);
  }

  private enum Path {
    /** Not yet decided. */
    FIRST,
    /** With counting twins, under the lock. */
    PROBE,
    /** As the site's plan says. */
    PLANNED,
    /** In place, under the lock. */
    ALONE,
    /** With speculative twins under the lock, which is already held. */
    READ_SET
  }
}
