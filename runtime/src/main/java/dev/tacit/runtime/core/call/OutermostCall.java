package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.effect.Hooks;
import dev.tacit.runtime.core.effect.Leftover;
import dev.tacit.runtime.core.engine.Attempt;
import dev.tacit.runtime.core.engine.Patience;
import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.SpeculativeAttempt;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.engine.optimistic.Optimistic;
import dev.tacit.runtime.core.engine.optimistic.OptimisticTx;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.sample.Sampler;
import dev.tacit.runtime.core.site.Engines;
import dev.tacit.runtime.core.site.SeatedCounter;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.core.sync.ThreadKinds;
import java.util.Objects;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** A whole transaction, with its restarts. A thread reuses one, so that it allocates nothing. */
@Contended
final class OutermostCall extends Call {
  /** A thread that has found no seat looks again after this many commits on the general path. */
  private static final int SEAT_SEARCH_INTERVAL = 256;

  final Sampler sampler = new Sampler();

  /** Set before the start by the priority executor, which limits its own workers. */
  @Nullable Preemptor preemptor;

  /** The ticket of the last transaction that came here from the fast path in place. */
  long adoptedTicket = -1;

  /** Where this thread counts its commits. */
  int seat = SeatedCounter.NO_SEAT;

  /** The call that a class initialiser, which started this one, has suspended. */
  private final @Nullable OutermostCall outer;

  private final @Nullable Attempt[] attempts = new Attempt[TxEngine.MOST];
  private @Nullable Site site;

  /** The latest try, from when it waits to start until it is forgotten. */
  private @Nullable Attempt attempt;

  private @Nullable Patience patience;
  private Next next = Next.PLANNED;
  private int conflicts;
  private int seatSearchDue;

  /** Known once the general path has used it. On the fast path nothing else says that it runs. */
  private @Nullable OptimisticTx optimistic;

  OutermostCall(@Nullable OutermostCall outer) {
    this.outer = outer;
    this.lockOwner = ThreadKinds.id(Thread.currentThread());
  }

  boolean isActive() {
    return site != null || (optimistic != null && optimistic.isRunning());
  }

  boolean isAdopted() {
    return site != null;
  }

  @ForceInline
  boolean isReadyForOptimism() {
    return site == null && optimistic != null && !optimistic.isRunning();
  }

  @ForceInline
  @SuppressWarnings("NullAway") // The fast path has asked whether it is ready.
  OptimisticTx optimistic() {
    return optimistic;
  }

  SpeculativeAttempt optimisticAttempt() {
    return (SpeculativeAttempt) attemptOn(Optimistic.ENGINE);
  }

  /** The transaction whose speculative twins are running, if any. */
  @Nullable SpeculativeTx speculative() {
    if (site == null) {
      return optimistic != null && optimistic.isRunning() ? optimistic : null;
    }
    return tx instanceof SpeculativeTx speculative ? speculative : null;
  }

  OutermostCall start(Site started) {
    site = started;
    conflicts = 0;
    next = Next.FIRST;
    return this;
  }

  /** Takes over a transaction that is running in place. */
  OutermostCall adopt(Site started, long ticket) {
    adopt(started, attemptOn(Engines.inPlace()));
    adoptedTicket = ticket;
    return this;
  }

  /** Takes over from the optimistic fast path, unless it has already. */
  @DontInline
  OutermostCall adoptOptimistic(Site started) {
    if (site == null) {
      adopt(started, optimisticAttempt());
    }
    return this;
  }

  private void adopt(Site started, Attempt running) {
    sampler.forget();
    start(started);
    next = Next.PLANNED;
    attempt = running;
    tx = running.tx;
    mayBeTorn = running.tx == optimistic;
  }

  @Override
  Tx begin() {
    Site current = site();
    if (next == Next.FIRST) {
      boolean probe = preemptor == null && outer == null && current.takeProbe();
      next = probe ? Next.PROBE : Next.PLANNED;
      sampler.start(current, probe);
    }
    TxEngine engine = nextEngine(current);
    Attempt starting = attemptOn(engine);
    boolean alone = next != Next.PLANNED || !engine.speculates();
    if (alone && (next != Next.READ_SET || !SequenceLock.isHeldByCurrentThread())) {
      SequenceLock.acquire();
    }
    attempt = starting;
    starting.begin(alone, preemptor == null && !current.skipsGate());
    Tx begun = starting.tx;
    tx = begun;
    mayBeTorn = begun == optimistic;
    prepare(begun, current);
    if (preemptor != null) {
      preemptor.beforeAttempt(alone);
    }
    sampler.admitted(begun);
    return begun;
  }

  @Override
  boolean commit() {
    Site current = site();
    Attempt ending = Objects.requireNonNull(attempt);
    if (preemptor != null) {
      preemptor.beforeCommit();
    }
    ending.tx.checkCommittable();
    sampler.committing(ending.tx);
    boolean alone = ending.tx.runsAlone();
    if (alone) {
      current.countSerial();
      if (ending.tx.isIrrevocable()) {
        current.countIrrevocable();
      }
    }
    if (!ending.commit()) {
      return false;
    }
    tx = null;
    try {
      if (!alone) {
        current.commitsOn(ending.tx.engine).add(findSeat(), 1);
      }
      ending.end();
      leave(true);
    } catch (VirtualMachineError | LinkageError e) {
      // The commit stands, so the caller must not see a throwable.
      abandoned = true;
    }
    return true;
  }

  @Override
  boolean failed(Throwable thrown) {
    Tx failing = tx;
    if (failing != null && failing.restartReason() == null) {
      confirm(failing);
    }
    mayBeTorn = false;
    if (failing != null && next == Next.PROBE && thrown instanceof VirtualMachineError) {
      // Counting twins need more heap and stack, and measuring must not change a result.
      failing.restart(Restart.Reason.STARVED);
    }
    if (failing != null
        && failing.restartReason() == null
        && failing.unfinishedRollback == null
        && !site().rollsBackFor(thrown)
        && commitDespiteThrowable()) {
      restoreFrames(thrown);
      return false;
    }
    Restart.Reason reason = failing == null ? null : failing.restartReason();
    if (failing != null && reason != null && (preemptor == null || !preemptor.isCancelled())) {
      restart(failing, reason);
      return true;
    }
    if (failing != null) {
      Objects.requireNonNull(attempt).rollBack(false);
    }
    endTry();
    site().rollbacks.increment();
    leave(false);
    restoreFrames(thrown);
    return false;
  }

  /** Finishes what {@link #failed} could not. */
  void cleanUp() {
    SequenceLock.repairIfAbandoned();
    if (attempt != null) {
      attempt.abandon(tx == null);
      attempts[attempt.tx.engine.index] = null;
      attempt = null;
    }
    if (optimistic != null) {
      // It may have been cut short on the fast path, where it was no attempt of this call's.
      Attempt fast = attempts[Optimistic.ENGINE.index];
      if (fast != null) {
        fast.abandon(!optimistic.isRunning());
      }
      attempts[Optimistic.ENGINE.index] = null;
      optimistic = null;
    }
    tx = null;
    if (site != null) {
      sampler.forget();
      leave(false);
    }
    abandoned = false;
  }

  /** The throwable matters more than the names in its trace. */
  static void restoreFrames(Throwable thrown) {
    try {
      StackTraces.restoreAll(thrown);
    } catch (VirtualMachineError e) {
      return;
    }
  }

  /** Gives a try that has read torn data a reason to restart, whatever it has thrown. */
  private static void confirm(Tx failing) {
    try {
      failing.validate();
    } catch (Restart torn) {
      return;
    }
  }

  private int findSeat() {
    if (seat == SeatedCounter.NO_SEAT && --seatSearchDue < 0) {
      seatSearchDue = SEAT_SEARCH_INTERVAL;
      seat = SeatedCounter.takeSeat();
    }
    return seat;
  }

  private TxEngine nextEngine(Site current) {
    return switch (next) {
      case FIRST, PLANNED -> preemptor == null ? current.engine() : Engines.withReadLog();
      case PROBE, READ_SET -> Engines.withReadLog();
      case IN_PLACE -> Engines.inPlace();
      // Under the lock a read log is a waste. Other engines keep their twins, which are compiled.
      case ALONE -> {
        TxEngine last = Objects.requireNonNull(attempt).tx.engine;
        yield last.reads == TxEngine.Reads.LOGGED ? Engines.inPlace() : last;
      }
    };
  }

  private Attempt attemptOn(TxEngine engine) {
    Attempt known = attempts[engine.index];
    if (known == null) {
      known = engine.newAttempt();
      attempts[engine.index] = known;
      if (known.tx instanceof OptimisticTx made) {
        optimistic = made;
      }
    }
    return known;
  }

  private void prepare(Tx begun, Site current) {
    if (begun.owner != current) {
      begun.owner = current;
    }
    if (patience != null) {
      begun.inherit(patience);
    }
    if (begun instanceof SpeculativeTx speculative) {
      if (speculative.preemptor != preemptor) {
        speculative.preemptor = preemptor;
      }
      if (next == Next.PROBE) {
        speculative.bytecodes = 0;
      }
    }
  }

  private boolean commitDespiteThrowable() {
    try {
      return commit();
    } catch (Restart conflict) {
      return false;
    }
  }

  private void restart(Tx failing, Restart.Reason reason) {
    boolean probed = next == Next.PROBE;
    patience = failing.patienceSoFar();
    Objects.requireNonNull(attempt).rollBack(true);
    if (reason == Restart.Reason.CONFLICT && failing instanceof SpeculativeTx speculative) {
      sampler.conflicted(site(), speculative);
    }
    if (reason == Restart.Reason.RETRY && !awaitChange(failing.sharedReads())) {
      // Keep the lock, if the try had it, and run again to learn what to wait for.
      forgetTry();
      next = Next.READ_SET;
      site().aborts.increment();
      return;
    }
    endTry();
    next =
        switch (reason) {
          case CONFLICT ->
              ++conflicts >= failing.engine.mostConflicts() ? Next.ALONE : Next.PLANNED;
          case STARVED, INITIALISE -> Next.ALONE;
          case EFFECT -> Next.IN_PLACE;
          case RETRY -> Next.PLANNED;
        };
    sampler.restarted(reason == Restart.Reason.RETRY);
    if (reason == Restart.Reason.INITIALISE) {
      Objects.requireNonNull(patience).initialiseWanted();
    } else if (!probed || reason == Restart.Reason.RETRY) {
      site().aborts.increment();
    }
  }

  /** Sleeps for {@code retry()}. False if the try's engine has not logged its reads. */
  private boolean awaitChange(@Nullable AccessLog reads) {
    if (reads == null) {
      return false;
    }
    if (!SequenceLock.isHeldByCurrentThread()) {
      SequenceLock.acquire();
    }
    RetryWaiters.releaseAndAwait(reads, Objects.requireNonNull(patience), preemptor);
    conflicts = 0;
    return true;
  }

  private void endTry() {
    if (SequenceLock.isHeldByCurrentThread()) {
      SequenceLock.release();
    }
    forgetTry();
  }

  private void forgetTry() {
    tx = null;
    if (attempt != null) {
      attempt.end();
    }
  }

  /** Frees this object before the hooks run, since they may start transactions. */
  private void leave(boolean committed) {
    Site ended = site();
    Hooks hooks = null;
    Leftover left = Leftover.NOTHING;
    Attempt last = attempt;
    if (last != null) {
      hooks = last.dueHooks;
      left = last.leftover;
      last.dueHooks = null;
      last.leftover = Leftover.NOTHING;
      attempt = null;
    }
    site = null;
    preemptor = null;
    patience = null;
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
      ended.report(left);
    }
    if (hooks != null) {
      hooks.run(ended.name());
    }
  }

  private Site site() {
    return Objects.requireNonNull(site);
  }

  /** How the next try runs. All but the first two hold the lock from their start. */
  private enum Next {
    /** Not yet decided. */
    FIRST,
    /** As the site's plan says. */
    PLANNED,
    /** In counting twins. */
    PROBE,
    /** With a log of its reads, for {@code retry()}. */
    READ_SET,
    /** So that no conflict can end it. */
    ALONE,
    /** So that it may have outside effects. */
    IN_PLACE
  }
}
