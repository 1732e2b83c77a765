package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that belongs to one thread, runs beside others and can always restart. An outside
 * effect restarts it in place. This class has what does not depend on how it finds conflicts: the
 * iterations of a batched loop, and the {@link Decoration}s.
 */
public abstract class SpeculativeTx extends Tx {
  /** Set while the attempt runs for the priority executor. */
  public @Nullable Preemptor preemptor;

  /** What a probe has counted so far, or {@link #UNKNOWN} in any other attempt. */
  public long bytecodes = UNKNOWN;

  /** Whether earlier iterations of a batched loop wait to be committed with this attempt. */
  private boolean carriesIterations;

  /** Where the running iteration began in the fresh list. Older objects count as published. */
  private int iterationMark;

  protected SpeculativeTx(TxEngine engine) {
    super(engine);
  }

  /** Starts an attempt from a snapshot, or from the ticket at which the caller holds the lock. */
  protected abstract void begin(long snapshotOrTicket);

  /** See {@link Attempt#commit}. */
  protected abstract boolean commit();

  /** Undoes what was done in place. */
  protected abstract void rollBack(boolean restart);

  /** See {@link Attempt#abandon}. */
  protected abstract void abandon();

  public abstract boolean holdsLock();

  /** Releases the lock with no write left in shared data. The attempt can then only restart. */
  public abstract void giveUpLock();

  /** How many reads, writes and new objects the attempt holds on to. */
  public abstract int footprint();

  /** Forgets the attempt. */
  protected void clear() {
    undo.clear();
    fresh.clear();
    carriesIterations = false;
    iterationMark = 0;
    bytecodes = UNKNOWN;
    if (eventful || unfinishedRollback != null) {
      forgetEvents();
    }
  }

  /** Called before the executor may suspend the thread. */
  protected void beforeSuspension() {}

  /** The read whose change ended the attempt, if the engine knows it. */
  public @Nullable ReadTrace conflictingRead() {
    return null;
  }

  /** Has this attempt note where it makes that read, if the engine can. */
  public void trace(ReadTrace wanted) {}

  @Override
  public final Decoration decoration() {
    return bytecodes != UNKNOWN
        ? Decoration.COUNTING
        : preemptor != null ? Decoration.POLLING : Decoration.NONE;
  }

  @Override
  public final void effect(String what) {
    validate();
    if (owner != null) {
      owner.admitEffect(what);
    }
    throw restart(Restart.Reason.EFFECT);
  }

  @Override
  public final boolean isPrivate(Object object) {
    return fresh.madeSince(object, iterationMark);
  }

  /** A class initialiser must also find a loop's earlier iterations committed. */
  @Override
  protected final boolean blocksOthersRevocably() {
    return holdsLock() || carriesIterations;
  }

  @Override
  protected final @Nullable String retryObstacle() {
    return null;
  }

  /** Opens the scope of a batched loop's iteration, other than the batch's first. */
  public final long openIteration() {
    carriesIterations = true;
    iterationMark = fresh.size;
    return openScope();
  }

  /** Undoes an iteration and forgets why it stopped, so that those before it can commit. */
  public final void dropIteration(long scope, boolean runsAgain) {
    undoScope(scope, runsAgain);
    restartReason = null;
    unfinishedRollback = null;
  }

  /** A safe point of a polling twin. */
  @ForceInline
  public final void poll() {
    Preemptor executor = preemptor;
    if (executor != null && executor.requested && !holdsLock()) {
      makeWay(executor);
    }
  }

  /** Called by counting twins at the start of each straight run of instructions. */
  @ForceInline
  public final void count(int instructions) {
    bytecodes += instructions;
  }

  /** The error for a deadlock must not reach the body's handlers. The next attempt meets it. */
  protected final long awaitSnapshot() {
    try {
      return SequenceLock.awaitSnapshot();
    } catch (RuntimeException deadlock) {
      throw restart(Restart.Reason.STARVED);
    }
  }

  /** The same for the lock itself. */
  protected final long acquireLock() {
    try {
      return SequenceLock.acquire();
    } catch (RuntimeException deadlock) {
      throw restart(Restart.Reason.STARVED);
    }
  }

  @DontInline
  private void makeWay(Preemptor executor) {
    beforeSuspension();
    if (!executor.atSafePoint()) {
      throw restart(Restart.Reason.CONFLICT);
    }
  }
}
