package dev.tacit.runtime.core.engine.optimistic;

import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that takes a snapshot of the clock and then reads with plain loads. If it writes
 * nothing shared, one look at the clock commits it. At its first such write it takes the lock,
 * provided that nobody has written since the snapshot, and goes on in place with an undo log of its
 * own. This is TML (Dalessandro, Dice, Scott, Shavit and Spear).
 *
 * <p>Until it has the lock, what it reads may be torn. So its twins {@link #validate} before
 * anything can get out; {@link Sandbox} lists those places. Validation is a load fence and a load
 * of the clock. If the clock has moved, the attempt waits for the lock to be free: every holder
 * that wrote, or undid a write, has noted that before its release, and if none has, then all loads
 * so far saw the one state that still stands.
 */
@Contended
public final class OptimisticTx extends SpeculativeTx {
  /** Older than every write, so that no validation passes. */
  private static final long DOOMED = -2;

  /** The ticket once it has the lock, and none between two attempts. */
  private long snapshot = SequenceLock.NONE;

  private boolean locked;
  private boolean alone;

  /** How many more turns of short loops may pass unchecked. It runs on across attempts. */
  int turnsLeft;

  /** No open scope began later than this in the fresh list, so newer objects need no undoing. */
  private int newestScopeStart;

  OptimisticTx() {
    super(Optimistic.ENGINE);
  }

  @ForceInline
  public boolean isRunning() {
    return snapshot != SequenceLock.NONE;
  }

  /** Starts an attempt from a snapshot. */
  @ForceInline
  public void beginQuickly(long seen) {
    snapshot = seen;
  }

  @Override
  protected void begin(long snapshotOrTicket) {
    alone = SequenceLock.isTicket(snapshotOrTicket);
    locked = alone;
    snapshot = snapshotOrTicket;
  }

  /** Tells whether {@link #commit} and {@link #clear} are all that the attempt's end needs. */
  @ForceInline
  public boolean isQuiet() {
    return !eventful && unfinishedRollback == null;
  }

  /** The commit point is the end of the snapshot: no error escapes after it. */
  @Override
  @ForceInline
  public boolean commit() {
    if (locked) {
      commitWrites();
      return true;
    }
    if (!SequenceLock.isStillAt(snapshot) && !extend()) {
      return false;
    }
    snapshot = SequenceLock.NONE;
    return true;
  }

  /** Forgets an attempt that a conflict has ended. False if its end needs more than that. */
  public boolean forgetIfSimplyLost() {
    if (restartReason != Restart.Reason.CONFLICT || locked || undo.end != 0) {
      return false;
    }
    clear();
    return true;
  }

  /** {@link #clear} for a quiet attempt that has committed, and did not run alone. */
  @ForceInline
  public void clearQuickly() {
    if ((undo.end | fresh.size) != 0) {
      clear();
    }
  }

  @Override
  @ForceInline
  public void validate() {
    // Thrown here and not further down, since each compiled frame is slow to unwind.
    if (!SequenceLock.isStillAt(snapshot) && !extend()) {
      throw Restart.SIGNAL;
    }
  }

  /** For code with no sandbox, which gets no torn value. */
  @Override
  public long read(Object target, long location) {
    long bits = Memory.getBits(target, location);
    validate();
    return bits;
  }

  @Override
  public @Nullable Object readReference(Object target, long location) {
    Object value = Memory.getReference(target, location);
    validate();
    return value;
  }

  @Override
  @ForceInline
  public void write(Object target, long location, long bits) {
    if (!saveOld(target, location)) {
      throw Restart.SIGNAL;
    }
    Memory.putBits(target, location, bits);
  }

  @Override
  @ForceInline
  public void writeReference(Object target, long location, @Nullable Object value) {
    if (!store(target, location, value)) {
      throw Restart.SIGNAL;
    }
  }

  @Override
  protected boolean prepareRange(Object array, int from, int length) {
    if (!mayWrite(array)) {
      throw Restart.SIGNAL;
    }
    if (!fresh.madeLately(array, newestScopeStart)) {
      undo.saveRange(array, from, length);
    }
    return true;
  }

  @Override
  public boolean readsInPlace(Object target) {
    return locked || fresh.madeSince(target, 0);
  }

  @Override
  protected boolean copiesPlainly(Object array) {
    return true;
  }

  @Override
  @ForceInline
  public long openScope() {
    checkNoUnfinishedRollback();
    newestScopeStart = fresh.size;
    return (long) undo.end << 32 | fresh.size;
  }

  @Override
  @ForceInline
  public void closeScope(long scope) {}

  @Override
  protected void undoScope(long scope, boolean restart) {
    int mark = (int) (scope >>> 32);
    if (locked && undo.end > mark) {
      SequenceLock.noteWrite();
    }
    undo.undoAll(mark, fresh, (int) scope, restart);
  }

  @Override
  protected void rollBack(boolean restart) {
    undoScope(0, restart);
  }

  @Override
  protected void abandon() {
    if (!locked) {
      rollBack(true);
    }
  }

  @Override
  public void repair() {
    SequenceLock.noteWrite();
    undo.undoAll(0, fresh, 0, true);
  }

  @Override
  public boolean holdsLock() {
    return locked;
  }

  @Override
  public void giveUpLock() {
    restart(Restart.Reason.STARVED);
    rollBack(true);
    SequenceLock.release();
    locked = false;
    snapshot = DOOMED;
  }

  @Override
  public boolean runsAlone() {
    return alone;
  }

  @Override
  public int writeCount() {
    return locked ? undo.size() : 0;
  }

  @Override
  public int footprint() {
    return undo.size() + fresh.size;
  }

  @Override
  protected void clear() {
    super.clear();
    newestScopeStart = 0;
    locked = false;
    alone = false;
    snapshot = SequenceLock.NONE;
  }

  @Override
  protected void renewLogs() {
    undo.renew();
    fresh.renew();
  }

  /** Takes the lock, so that nothing that the attempt reads from now on is torn. */
  void stopTearing() {
    if (!locked && !tryLock()) {
      throw Restart.SIGNAL;
    }
  }

  /**
   * Out of line: with a log entry inlined at each write, a tree's twins take seconds to compile.
   */
  @DontInline
  private boolean saveOld(Object target, long location) {
    if (!locked && fresh.madeLately(target, newestScopeStart)) {
      return true;
    }
    if (!mayWrite(target)) {
      return false;
    }
    undo.save(target, location);
    return true;
  }

  /** The same, and for the collector's barriers too. */
  @DontInline
  private boolean store(Object target, long location, @Nullable Object value) {
    if (locked) {
      undo.addReference(target, location, Memory.getReference(target, location));
    } else if (!saveOld(target, location)) {
      return false;
    }
    Memory.putReference(target, location, value);
    return true;
  }

  /** Takes the lock unless the object is new. False, with the reason set, after a conflict. */
  private boolean mayWrite(Object target) {
    if (locked || fresh.madeSince(target, 0)) {
      return true;
    }
    if (!tryLock()) {
      return false;
    }
    // Now rather than at the commit, so that the attempts that this dooms need not wait to learn
    // it.
    SequenceLock.noteWrite();
    return true;
  }

  private boolean tryLock() {
    // Standing back for a reservation is what keeps a transaction that runs alone from starving.
    while (!SequenceLock.isReserved()) {
      if (SequenceLock.acquireAt(snapshot)) {
        locked = true;
        snapshot++;
        return true;
      }
      if (!extend()) {
        return false;
      }
    }
    if (!extend()) {
      return false;
    }
    long ticket = acquireLock();
    // It stays doomed if the call below finds no stack. Either way its rollback releases the lock.
    long began = snapshot;
    Restart.Reason earlier = restartReason;
    locked = true;
    snapshot = DOOMED;
    eventful = true;
    restartReason = earlier == null ? Restart.Reason.CONFLICT : earlier;
    if (SequenceLock.isWrittenSince(began)) {
      return false;
    }
    snapshot = ticket;
    restartReason = earlier;
    return true;
  }

  /** Moves the snapshot past holders that wrote nothing. False, with the reason set, if one did. */
  @DontInline
  private boolean extend() {
    if (!SequenceLock.isWrittenSince(snapshot)) {
      long now = awaitSnapshot();
      if (!SequenceLock.isWrittenSince(snapshot)) {
        snapshot = now;
        return true;
      }
    }
    restart(Restart.Reason.CONFLICT);
    return false;
  }

  @ForceInline
  private void commitWrites() {
    if (undo.end != 0) {
      SequenceLock.noteWrite();
      if (RetryWaiters.any()) {
        RetryWaiters.wakeChanged(undo);
      }
      undo.dropAll();
    }
    snapshot = SequenceLock.NONE;
    locked = false;
    boolean released = false;
    try {
      SequenceLock.release();
      released = true;
      if (undo.words.length > AccessLog.RETAINED_SLOTS) {
        undo.clear();
      }
    } catch (VirtualMachineError e) {
      if (!released) {
        SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
      }
    }
  }
}
