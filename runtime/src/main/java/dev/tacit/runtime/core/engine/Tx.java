package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.effect.Hooks;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.CollectionClock;
import dev.tacit.runtime.core.log.FreshObjects;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.UndoAction;
import dev.tacit.runtime.core.log.UndoLog;
import dev.tacit.runtime.core.sync.SequenceLock;
import java.util.Map;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a transaction: what the engines share. Twins reach memory through the barrier
 * classes; the slower methods here serve natives and the API.
 */
public abstract class Tx implements SequenceLock.Repair {
  /** Stands for a count that the engine does not keep. */
  public static final int UNKNOWN = -1;

  @Stable public final TxEngine engine;
  @Stable public final UndoLog undo = new UndoLog();
  @Stable public final FreshObjects fresh = new FreshObjects();

  /** The outermost atomic method. It outlives the attempt, to spare the next one a store. */
  public @Nullable TxOwner owner;

  /** Set once there is more to do at the end than to clear the logs. */
  public boolean eventful;

  /**
   * What left a nested scope whose rollback has not finished. Generated code sets it before it
   * calls {@link #failScope}, which may find no stack left; such an attempt cannot commit.
   */
  public @Nullable Throwable unfinishedRollback;

  /** Why the attempt is being unwound. It stays set even if untracked code swallows the signal. */
  protected Restart.@Nullable Reason restartReason;

  @Nullable Hooks hooks;
  @Nullable Patience patience;

  private long renewedAt = CollectionClock.read();

  protected Tx(TxEngine engine) {
    this.engine = engine;
  }

  public abstract long read(Object target, long location);

  public abstract @Nullable Object readReference(Object target, long location);

  public abstract void write(Object target, long location, long bits);

  public abstract void writeReference(Object target, long location, @Nullable Object value);

  /** Prepares for a store that the caller then makes itself; false if it must use barriers. */
  protected abstract boolean prepareRange(Object array, int from, int length);

  /** Tells whether plain loads from the object give this transaction's view of it. */
  public abstract boolean readsInPlace(Object target);

  /** Tells whether a plain copy of the array gives that view too, once it is validated. */
  protected boolean copiesPlainly(Object array) {
    return readsInPlace(array);
  }

  /** Announces an outside effect. Returns only if the transaction is then irrevocable. */
  public abstract void effect(String what);

  /** Tells whether no other thread can reach the object, so that its locks protect nothing. */
  public abstract boolean isPrivate(Object object);

  /** Opens a nested scope. The result goes to one of the three methods that end it. */
  public abstract long openScope();

  /** Merges the innermost scope into its parent. */
  public abstract void closeScope(long scope);

  protected abstract void undoScope(long scope, boolean restart);

  /** Tells whether other transactions wait while this one runs and can still restart. */
  protected abstract boolean blocksOthersRevocably();

  /** Why {@code retry()} cannot work now, or null. */
  protected abstract @Nullable String retryObstacle();

  /** See {@link AccessLog#renew()}. */
  protected abstract void renewLogs();

  /** Tells whether the attempt has had the lock from its start. */
  public abstract boolean runsAlone();

  /** The length of its log of writes; 0 if it is known to have written only to its own objects. */
  public abstract int writeCount();

  public int readCount() {
    return UNKNOWN;
  }

  /** The reads that another thread could invalidate, for {@code retry()}; null if none are kept. */
  public @Nullable AccessLog sharedReads() {
    return null;
  }

  public boolean isIrrevocable() {
    return false;
  }

  /** Which twins of its engine the attempt needs now. */
  public Decoration decoration() {
    return Decoration.NONE;
  }

  /** Restarts unless all that the attempt has read is one state. Most engines always know that. */
  public void validate() {}

  /** Keeps the empty logs in the young generation, and allocates nothing between collections. */
  public final void rejuvenate() {
    long now = CollectionClock.read();
    if (renewedAt != now) {
      renewedAt = now;
      renewLogs();
    }
  }

  /** Ends a nested scope that a throwable is leaving. */
  public final void failScope(long scope, TxOwner method, Throwable thrown) {
    if (restartReason == null && method.rollsBackFor(thrown)) {
      undoScope(scope, false);
    } else if (restartReason == null) {
      closeScope(scope);
    }
    unfinishedRollback = null;
  }

  /** Undoes a scope that called {@code retry()}, and carries on. False for any other restart. */
  public final boolean abandonRetriedScope(long scope, int earlierHooks) {
    if (restartReason != Restart.Reason.RETRY) {
      return false;
    }
    undoScope(scope, true);
    if (hooks != null) {
      // The scope's own failed parts have left the log, but their hooks are due.
      hooks.dropFrom(earlierHooks);
    }
    restartReason = null;
    return true;
  }

  /** Notes an object that this transaction has just made. */
  @ForceInline
  public void made(Object object) {
    fresh.add(object);
  }

  /** The same for an object that may have been noted just before. */
  public void madeAgain(Object object) {
    fresh.addAgain(object);
  }

  /** Prepares for an atomic operation, which the caller then makes itself. */
  public final void beforeAtomic(
      @Nullable Object target, long location, boolean writes, String what) {
    if (target != null && isPrivate(target)) {
      undo.save(target, location);
      return;
    }
    effect(what);
    if (writes && target != null) {
      // Undoing an earlier write to the same object could undo this one.
      undo.addKept(target);
    }
  }

  /** Registers the way back from a change to {@code changed} that was made in place. */
  public final void onUndo(Object changed, UndoAction action) {
    undo.addReference(changed, Location.of(UndoLog.ACTION, 0), action);
  }

  public final void addHook(Runnable body, boolean afterCommit) {
    if (hooks == null) {
      hooks = new Hooks();
      eventful = true;
    }
    undo.addReference(body, Location.of(UndoLog.HOOK, 0), hooks.add(body, afterCommit));
  }

  public final int hookCount() {
    return hooks == null ? 0 : hooks.size();
  }

  public final @Nullable Hooks hooks() {
    return hooks;
  }

  /** Takes the attempt's hooks, and gives it others in their place. */
  public final @Nullable Hooks swapHooks(@Nullable Hooks replacement) {
    Hooks taken = hooks;
    hooks = replacement;
    return taken;
  }

  /** Gives up the attempt until its reads change. Returns once it has waited the timeout. */
  public final void retry(long timeoutNanos) {
    String obstacle = retryObstacle();
    if (obstacle != null) {
      throw Errors.of(ownerName() + " cannot retry: " + obstacle);
    }
    Patience state = patience();
    if (state.waitedNanos >= timeoutNanos) {
      return;
    }
    if (state.interrupted) {
      throw Errors.of(ownerName() + " was interrupted in retry()", new InterruptedException());
    }
    state.wakeAtNanos = Math.min(state.wakeAtNanos, timeoutNanos);
    throw restart(Restart.Reason.RETRY);
  }

  /**
   * Initialises a class outside the transaction. Under the lock its initialiser would see
   * uncommitted writes, or wait for a thread that waits for the lock, so the attempt restarts.
   */
  public final void initialise(Class<?> type) {
    validate();
    Map<Class<?>, @Nullable Error> tried = patience == null ? null : patience.initialised;
    if (tried != null && tried.containsKey(type)) {
      Error failure = tried.put(type, null);
      if (failure != null) {
        throw failure;
      }
    } else if (blocksOthersRevocably()) {
      patience().wanted = type;
      throw restart(Restart.Reason.INITIALISE);
    }
    runInitialiser(type);
  }

  protected void runInitialiser(Class<?> type) {
    Memory.U.ensureClassInitialized(type);
  }

  public final Restart.@Nullable Reason restartReason() {
    return restartReason;
  }

  /** What this attempt hands to the next, if anything. */
  public final @Nullable Patience patienceSoFar() {
    return patience;
  }

  /** Gives the attempt what earlier ones remembered. */
  public final void inherit(Patience earlier) {
    earlier.wakeAtNanos = Long.MAX_VALUE;
    patience = earlier;
    eventful = true;
  }

  /** Throws if the attempt must not commit although its body has returned. */
  public final void checkCommittable() {
    if (restartReason != null) {
      throw Restart.SIGNAL;
    }
    checkNoUnfinishedRollback();
  }

  /** Comes before each scope too, whose own failure would make that rollback look finished. */
  @ForceInline
  protected final void checkNoUnfinishedRollback() {
    if (unfinishedRollback != null) {
      throw Errors.rethrow(unfinishedRollback);
    }
  }

  public final String ownerName() {
    return owner == null ? "A transaction" : owner.name();
  }

  public final Restart restart(Restart.Reason reason) {
    // Untracked code may have swallowed an earlier signal, which orElse must not then dismiss.
    if (restartReason == null) {
      restartReason = reason;
    }
    eventful = true;
    return Restart.SIGNAL;
  }

  public final Patience patience() {
    if (patience == null) {
      patience = new Patience();
      eventful = true;
    }
    return patience;
  }

  protected void forgetEvents() {
    unfinishedRollback = null;
    restartReason = null;
    hooks = null;
    patience = null;
    eventful = false;
  }
}
