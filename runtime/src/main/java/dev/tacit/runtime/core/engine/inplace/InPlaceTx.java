package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.effect.Blocks;
import dev.tacit.runtime.core.effect.InitialiserWrites;
import dev.tacit.runtime.core.effect.Leftover;
import dev.tacit.runtime.core.effect.PartialRollback;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.FreshObjects;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.UndoLog;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.core.sync.Stalls;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The transaction that holds the {@link SequenceLock} from start to end. It reads directly, and
 * writes in place with an undo log. Only the lock's holder uses it, so there is one instance: twins
 * reach it as a constant, and starting it needs no thread-local look-up.
 */
public final class InPlaceTx extends Tx {
  public static final InPlaceTx TX = new InPlaceTx();
  static final UndoLog UNDO = TX.undo;
  static final FreshObjects FRESH = TX.fresh;

  private final Blocks blocks = new Blocks(undo, fresh);
  private final PartialRollback partialRollback = new PartialRollback(undo, fresh);

  private @Nullable String irrevocableCause;
  private boolean hasKeptWrites;
  private boolean overwrittenByInitialiser;
  private Leftover leftover = Leftover.NOTHING;
  private int untrackedCallers;
  private int initialisers;

  /** No open scope began later than this in the fresh list, so newer objects need no undoing. */
  private int newestScopeStart;

  private InPlaceTx() {
    super(InPlace.ENGINE);
  }

  /**
   * Starts a transaction on the fast path. The logs are empty already, but saying so makes their
   * positions constants to the JIT, which then drops the spans of calls that write nothing.
   */
  @ForceInline
  public static void begin() {
    UNDO.end = 0;
    FRESH.size = 0;
  }

  @Override
  public long read(Object target, long location) {
    return Memory.getBits(target, location);
  }

  @Override
  public @Nullable Object readReference(Object target, long location) {
    return Memory.getReference(target, location);
  }

  @Override
  @ForceInline
  public void write(Object target, long location, long bits) {
    saveBits(target, location, Memory.getBits(target, location));
    Memory.putBits(target, location, bits);
  }

  @Override
  @ForceInline
  public void writeReference(Object target, long location, @Nullable Object value) {
    saveReference(target, location, Memory.getReference(target, location));
    Memory.putReference(target, location, value);
  }

  @Override
  protected boolean prepareRange(Object array, int from, int length) {
    if (Elision.ON) {
      ElidedLogs.add(ElidedLogs.RANGE, array, from, length, null);
    } else {
      saveRange(array, from, length);
    }
    return true;
  }

  @ForceInline
  static void saveBits(Object target, long location, long old) {
    if (Elision.ON) {
      ElidedLogs.add(ElidedLogs.BITS, target, location, old, null);
    } else {
      UNDO.addBits(target, location, old);
    }
  }

  @ForceInline
  static void saveReference(Object target, long location, @Nullable Object old) {
    if (Elision.ON) {
      ElidedLogs.add(ElidedLogs.REFERENCE, target, location, 0, old);
    } else {
      UNDO.addReference(target, location, old);
    }
  }

  @Override
  @ForceInline
  public void made(Object object) {
    if (Elision.ON) {
      ElidedLogs.add(ElidedLogs.MADE, object, 0, 0, null);
    } else {
      FRESH.add(object);
    }
  }

  @Override
  public void madeAgain(Object object) {
    if (Elision.ON) {
      ElidedLogs.add(ElidedLogs.MADE_AGAIN, object, 0, 0, null);
    } else {
      FRESH.addAgain(object);
    }
  }

  void saveRange(Object array, int from, int length) {
    // After an effect, a new array may belong to shared data that no rollback takes it from.
    if (hasKeptWrites || !FRESH.madeLately(array, newestScopeStart)) {
      UNDO.saveRange(array, from, length);
    }
  }

  @ForceInline
  void markScope() {
    newestScopeStart = FRESH.size;
  }

  @Override
  public boolean readsInPlace(Object target) {
    return true;
  }

  @Override
  public void effect(String what) {
    if (irrevocableCause == null) {
      becomeIrrevocable(what);
    }
    UNDO.addEffect();
  }

  @Override
  public boolean isPrivate(Object object) {
    // After an effect, another thread may hold anything that this transaction made.
    return irrevocableCause == null && FRESH.madeSince(object, 0);
  }

  @Override
  @ForceInline
  public long openScope() {
    checkNoUnfinishedRollback();
    if (Elision.ON) {
      ElidedLogs.add(ElidedLogs.SCOPE, this, 0, 0, null);
    } else {
      markScope();
    }
    return (long) UNDO.end << 32 | FRESH.size;
  }

  @Override
  @ForceInline
  public void closeScope(long scope) {}

  @Override
  protected void undoScope(long scope, boolean restart) {
    if (Elision.ON) {
      // A hardware transaction has no log to undo from. This keeps it from committing.
      eventful = true;
    }
    int mark = (int) (scope >>> 32);
    if (UNDO.end > mark) {
      // A reader that keeps no log may have seen what is undone here.
      SequenceLock.noteWrite();
    }
    if (hasKeptWrites) {
      leftover = leftover.and(partialRollback.run(mark, (int) scope, restart));
    } else {
      UNDO.undoAll(mark, FRESH, (int) scope, restart);
    }
  }

  @Override
  protected boolean blocksOthersRevocably() {
    return irrevocableCause == null && untrackedCallers + initialisers == 0;
  }

  @Override
  protected @Nullable String retryObstacle() {
    if (irrevocableCause != null) {
      return "it is irrevocable because of " + irrevocableCause;
    }
    return initialisers > 0
        ? "it was started by a class initialiser inside a transaction that runs alone"
        : null;
  }

  @Override
  protected void runInitialiser(Class<?> type) {
    InitialiserWrites writes = new InitialiserWrites(UNDO, FRESH);
    try {
      Stalls.initialise(type);
    } finally {
      if (writes.keepOverwritten()) {
        keepForInitialiser();
      }
    }
  }

  /** Called before the application takes a monitor. */
  void enterBlock(Object monitor) {
    if (!isPrivate(monitor)) {
      if (irrevocableCause == null) {
        becomeIrrevocable(
            "the monitor of "
                + (monitor instanceof Class<?> type ? type : monitor.getClass()).getName());
      }
      Stalls.wantMonitor(monitor);
    }
    eventful = true;
    blocks.enter(monitor);
  }

  /** Called before the application gives a monitor back. */
  void exitBlock() {
    blocks.exit();
    Stalls.wantMonitor(null);
  }

  /** Counts untracked frames between twins, which a restart should not unwind if it can help it. */
  public void countUntrackedCaller(int change) {
    untrackedCallers += change;
    eventful = true;
  }

  /** Counts transactions that class initialisers started inside this one. */
  public void countInitialiser(int change) {
    initialisers += change;
    eventful = true;
  }

  /** Ends a scope so that no enclosing rollback undoes it. */
  public void keepScope(long scope) {
    int mark = (int) (scope >>> 32);
    Set<Object> earlier = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int entry = 0; entry < mark; entry += 2) {
      if (UNDO.isWrite(entry) && !UNDO.stays(entry)) {
        earlier.add(UNDO.target(entry));
      }
    }
    hasKeptWrites = true;
    eventful = true;
    for (int entry = mark; entry < UNDO.end; entry += 2) {
      if (UNDO.isWrite(entry)) {
        if (earlier.contains(UNDO.target(entry))) {
          keepForInitialiser();
        }
        UNDO.flag(entry, UndoLog.STAYS);
      } else {
        UNDO.setKind(entry, UndoLog.BLANK);
      }
    }
  }

  @Override
  public boolean runsAlone() {
    return true;
  }

  @Override
  public boolean isIrrevocable() {
    return irrevocableCause != null;
  }

  Leftover leftover() {
    return leftover == Leftover.EARLIER_WRITES && overwrittenByInitialiser
        ? Leftover.BEFORE_INITIALISER
        : leftover;
  }

  @Override
  public int writeCount() {
    for (int entry = 0; entry < UNDO.end; entry += 2) {
      if (UNDO.isWrite(entry) && !FRESH.madeLately(UNDO.target(entry), 0)) {
        return UNDO.size();
      }
    }
    return 0;
  }

  /** Tells whether {@link #commitQuietly()} is all that the commit needs. */
  @ForceInline
  public boolean isQuiet() {
    return !eventful && unfinishedRollback == null && !RetryWaiters.any();
  }

  /**
   * Commits a quiet transaction. The commit point is the emptying of the undo log: an error before
   * it leaves the transaction to be rolled back, and none escapes after it.
   */
  @ForceInline
  public void commitQuietly() {
    commit(false);
  }

  @ForceInline
  private void commit(boolean withEvents) {
    if (UNDO.end != 0) {
      SequenceLock.noteWrite();
      UNDO.dropAll();
    }
    try {
      if (withEvents) {
        forgetAll();
      }
      if (FRESH.size != 0 || UNDO.words.length > AccessLog.RETAINED_SLOTS) {
        clearLogs();
      }
      SequenceLock.release();
    } catch (VirtualMachineError e) {
      SequenceLock.LOCK.unfinished = this;
      SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
    }
  }

  /**
   * Commits and starts the next transaction of a batched loop, without releasing the lock. Returns
   * false, with nothing done, if the transaction needs more than that at its end.
   */
  @ForceInline
  public boolean commitAndContinue() {
    if (eventful || unfinishedRollback != null) {
      return false;
    }
    if (UNDO.end != 0) {
      SequenceLock.noteWrite();
      if (RetryWaiters.any()) {
        RetryWaiters.wakeChanged();
      }
      UNDO.dropAll();
    }
    if (FRESH.size != 0) {
      clearLogs();
    }
    return true;
  }

  /** Commits and releases the lock. */
  void commit() {
    if (hasKeptWrites || UNDO.end != 0) {
      SequenceLock.noteWrite();
    }
    if (hasKeptWrites) {
      // An effect may have written without logging.
      RetryWaiters.wakeChanged();
    } else {
      RetryWaiters.wakeChanged(UNDO);
    }
    commit(true);
  }

  /** Undoes the transaction, but keeps the lock. */
  void rollBack(boolean restart) {
    undoScope(0, restart);
  }

  /** Forgets a transaction that is rolled back, but keeps the lock. */
  void discard() {
    if (hasKeptWrites) {
      SequenceLock.noteWrite();
      RetryWaiters.wakeChanged();
    }
    clearLogs();
    forgetAll();
  }

  @Override
  public void repair() {
    rollBack(true);
    discard();
    SequenceLock.noteWrite();
    RetryWaiters.wakeChanged();
  }

  @Override
  protected void renewLogs() {
    UNDO.renew();
    FRESH.renew();
  }

  private void clearLogs() {
    UNDO.clear();
    FRESH.clear();
    newestScopeStart = 0;
  }

  private void forgetAll() {
    if (irrevocableCause != null) {
      Stalls.setIrrevocable(null);
    }
    blocks.clear();
    forgetEvents();
    irrevocableCause = null;
    hasKeptWrites = false;
    overwrittenByInitialiser = false;
    leftover = Leftover.NOTHING;
    untrackedCallers = 0;
    initialisers = 0;
  }

  private void becomeIrrevocable(String what) {
    if (restartReason != null) {
      throw Restart.SIGNAL;
    }
    String cause = owner == null ? what : owner.admitEffect(what);
    Stalls.setIrrevocable(Thread.currentThread());
    irrevocableCause = cause;
    hasKeptWrites = true;
    eventful = true;
  }

  /** Writes that stay must not be made a second time, so the attempt can no longer restart. */
  private void keepForInitialiser() {
    if (irrevocableCause == null) {
      Stalls.setIrrevocable(Thread.currentThread());
      irrevocableCause = "a class initialiser that wrote to the same objects";
    }
    overwrittenByInitialiser = true;
    hasKeptWrites = true;
    eventful = true;
  }
}
