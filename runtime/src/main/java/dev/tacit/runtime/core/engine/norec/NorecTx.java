package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.ReadTrace;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.sync.SequenceLock;
import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A NOrec transaction (Dalessandro, Spear and Scott): it buffers its writes, logs the values that
 * it reads, and holds the {@link SequenceLock} only to write back.
 *
 * <p>The read log is always consistent with memory as of {@link #snapshot}. Whenever the clock has
 * moved, the log is compared with memory before the new value is used, which gives opacity. A
 * doomed reader can therefore never act on privatized data, and a committer's write-back is over
 * before anyone gets past the clock.
 *
 * <p>Objects that the transaction made are written in place. Reads do not ask whether an object is
 * one of those; validation does, and only when a value differs.
 */
public final class NorecTx extends SpeculativeTx {
  /** Validation may cost this many times the reads, plus the allowance, before it gives up. */
  private static final int VALIDATION_FACTOR = 64;

  private static final int VALIDATION_ALLOWANCE = 50_000;

  /** Indexing a read log costs about as much as validating it this many times. */
  private static final int INDEXING_FACTOR = 8;

  /** From so many reads on, a suspended task resumes sooner with the journal's help. */
  private static final int LONG_LOG = 256;

  final ReadLog reads = new ReadLog(this);
  private WriteSet writes = new WriteSet();
  private boolean writesGivenAway;
  private long snapshot;
  private long validationWork;
  private @Nullable JournalValidation journal;

  /** Three marks for each open nested scope: those of the write set, undo log and fresh list. */
  private int[] scopes = new int[12];

  private int scopesEnd;
  private int writeMark;
  private int freshMark;
  private @Nullable Object conflictTarget;
  private long conflictLocation;
  private @Nullable ReadTrace trace;

  NorecTx() {
    super(Norec.ENGINE);
  }

  /** Under the lock, this is the way to a certain read set. */
  @Override
  protected void begin(long snapshotOrTicket) {
    snapshot = snapshotOrTicket;
  }

  @Override
  @ForceInline
  public long read(Object target, long location) {
    if ((writes.filter & Location.filterBit(location)) == 0) {
      long bits = Memory.getBits(target, location);
      if (isCurrent()) {
        reads.noteBits(target, location, bits);
        return bits;
      }
    }
    return readSlowly(target, location);
  }

  @Override
  @ForceInline
  public @Nullable Object readReference(Object target, long location) {
    Object loaded = Memory.getReference(target, location);
    return confirm(target, location, Location.filterBit(location), loaded);
  }

  /**
   * Out of line, like the writes and the slow paths. With the collector's barriers inlined at each
   * access, the twins of a tree take seconds to compile, and run no faster.
   */
  @DontInline
  private @Nullable Object confirm(
      Object target, long location, long filterBit, @Nullable Object loaded) {
    if ((writes.filter & filterBit) == 0 && isCurrent()) {
      reads.noteReference(target, location, loaded);
      return loaded;
    }
    return readReferenceSlowly(target, location);
  }

  @Override
  @DontInline
  public void write(Object target, long location, long bits) {
    if (prepareInPlace(target, location)) {
      Memory.putBits(target, location, bits);
    } else {
      writes.put(target, location, null, Memory.narrow(location, bits), writeMark);
    }
  }

  @Override
  @DontInline
  public void writeReference(Object target, long location, @Nullable Object value) {
    if (prepareInPlace(target, location)) {
      Memory.putReference(target, location, value);
    } else {
      writes.put(target, location, value, 0, writeMark);
    }
  }

  @Override
  protected boolean prepareRange(Object array, int from, int length) {
    int position = fresh.positionOf(array);
    if (position >= 0 && position < freshMark) {
      undo.saveRange(array, from, length);
    }
    return position >= 0;
  }

  @Override
  public boolean readsInPlace(Object target) {
    return fresh.madeSince(target, 0);
  }

  @Override
  public long openScope() {
    checkNoUnfinishedRollback();
    int scope = scopesEnd;
    if (scope == scopes.length) {
      scopes = Arrays.copyOf(scopes, scope * 2);
    }
    writeMark = writes.end;
    freshMark = fresh.size;
    scopes[scope] = writeMark;
    scopes[scope + 1] = undo.end;
    scopes[scope + 2] = freshMark;
    scopesEnd = scope + 3;
    return scope;
  }

  @Override
  public void closeScope(long scope) {
    scopesEnd = (int) scope;
    writeMark = scope == 0 ? 0 : scopes[scopesEnd - 3];
    freshMark = scope == 0 ? 0 : scopes[scopesEnd - 1];
  }

  /** The scope's reads stay: the enclosing code goes on from what they made it throw. */
  @Override
  protected void undoScope(long scope, boolean restart) {
    int marks = (int) scope;
    writes.dropFrom(scopes[marks]);
    undo.undoAll(scopes[marks + 1], fresh, scopes[marks + 2], restart);
    closeScope(scope);
  }

  @Override
  public int footprint() {
    return reads.size() + writes.size() + fresh.size;
  }

  @Override
  public boolean runsAlone() {
    return SequenceLock.isTicket(snapshot);
  }

  @Override
  public boolean holdsLock() {
    return runsAlone();
  }

  @Override
  public void giveUpLock() {
    restart(Restart.Reason.STARVED);
    SequenceLock.release();
    snapshot = SequenceLock.NONE;
  }

  @Override
  public int readCount() {
    return reads.count();
  }

  @Override
  public int writeCount() {
    return writes.size();
  }

  @Override
  public @Nullable ReadTrace conflictingRead() {
    return conflictTarget == null ? null : new ReadTrace(conflictTarget, conflictLocation);
  }

  /** The filter sends the traced read the slow way, so others pay nothing. */
  @Override
  public void trace(ReadTrace wanted) {
    trace = wanted;
    eventful = true;
    writes.filter |= Location.filterBit(wanted.location);
  }

  @Override
  protected boolean commit() {
    if (!runsAlone()) {
      if (writes.end == 0) {
        return true;
      }
      // Standing back for a reservation is what keeps a transaction that runs alone from starving.
      while (SequenceLock.isReserved() || !SequenceLock.acquireAt(snapshot)) {
        if (SequenceLock.isReserved()) {
          lockIfValid();
          break;
        }
        revalidate();
      }
    }
    try {
      if (writes.end != 0) {
        SequenceLock.noteWrite();
        writes.writeBack();
      }
      CommitJournal.record(writes, snapshot);
      RetryWaiters.wakeChanged(writes);
      SequenceLock.release();
    } catch (VirtualMachineError e) {
      // Half a write-back must not be seen: whoever wants the lock next finishes it.
      writesGivenAway = true;
      SequenceLock.LOCK.unfinished = writes;
      SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
    }
    return true;
  }

  @Override
  protected void rollBack(boolean restart) {
    undo.undoAll(0, fresh, 0, restart);
  }

  @Override
  protected void abandon() {
    rollBack(true);
    reads.clear();
  }

  /** Before its commit it has written nothing shared. */
  @Override
  public void repair() {}

  @Override
  protected void clear() {
    if (writesGivenAway) {
      writes = new WriteSet();
      writesGivenAway = false;
    }
    reads.clear();
    writes.clear();
    closeScope(0);
    validationWork = 0;
    super.clear();
  }

  @Override
  protected void forgetEvents() {
    conflictTarget = null;
    trace = null;
    journal = null;
    super.forgetEvents();
  }

  /** The executor bounds suspensions, so validating after them is not starvation. */
  @Override
  protected void beforeSuspension() {
    validationWork = 0;
    if (reads.size() >= LONG_LOG) {
      journal().mark(snapshot);
    }
  }

  @Override
  protected void renewLogs() {
    reads.renew();
    writes.renew();
    fresh.renew();
  }

  /** The first entry of the read log that memory no longer matches, or -1. */
  int firstChangedRead() {
    for (int entry = 0; entry < reads.end; entry += 2) {
      if (!reads.holds(entry) && !readsInPlace(reads.target(entry))) {
        return entry;
      }
    }
    return -1;
  }

  @Override
  public @Nullable AccessLog sharedReads() {
    if (!reads.isComplete()) {
      // A probe has a smaller limit than the run that would follow it.
      return decoration() == Decoration.COUNTING ? null : reads;
    }
    AccessLog copy = new AccessLog();
    for (int entry = 0; entry < reads.end; entry += 2) {
      Object target = reads.target(entry);
      if (!readsInPlace(target)) {
        copy.addReference(target, reads.location(entry), reads.reference(entry));
        copy.words[copy.end - 1] = reads.bits(entry);
      }
    }
    return copy;
  }

  @ForceInline
  private boolean isCurrent() {
    return SequenceLock.isStillAt(snapshot);
  }

  @DontInline
  private long readSlowly(Object target, long location) {
    noteRead(target, location);
    int entry = writes.find(target, location);
    if (entry >= 0) {
      return Memory.narrow(location, writes.bits(entry));
    }
    long bits = Memory.getBits(target, location);
    while (!isCurrent()) {
      revalidate();
      bits = Memory.getBits(target, location);
    }
    reads.noteBits(target, location, bits);
    return bits;
  }

  @DontInline
  private @Nullable Object readReferenceSlowly(Object target, long location) {
    noteRead(target, location);
    int entry = writes.find(target, location);
    if (entry >= 0) {
      return writes.reference(entry);
    }
    Object value = Memory.getReference(target, location);
    while (!isCurrent()) {
      revalidate();
      value = Memory.getReference(target, location);
    }
    reads.noteReference(target, location, value);
    return value;
  }

  private void noteRead(Object target, long location) {
    ReadTrace wanted = trace;
    if (wanted != null && wanted.target == target && wanted.location == location) {
      trace = null;
      wanted.noteRead();
    }
  }

  private boolean prepareInPlace(Object target, long location) {
    int position = fresh.size == 0 ? -1 : fresh.positionOf(target);
    if (position >= 0 && position < freshMark) {
      undo.save(target, location);
    }
    return position >= 0;
  }

  /** Moves the snapshot to the present, or restarts. */
  @DontInline
  private void revalidate() {
    if (snapshot == SequenceLock.NONE) {
      throw restart(Restart.Reason.STARVED);
    }
    while (true) {
      if (preemptor != null
          && ((journal != null && journal.hasIndex())
              || validationWork > (long) INDEXING_FACTOR * (reads.size() + VALIDATION_FACTOR))) {
        snapshot = journal().extend(snapshot);
        return;
      }
      long now = chargeAndAwait(reads.size() + VALIDATION_FACTOR);
      boolean spared =
          !SequenceLock.isWrittenSince(snapshot)
              || (journal != null && journal.sparedSinceMark(snapshot, now));
      int changed = spared ? -1 : firstChangedRead();
      if (SequenceLock.isStillAt(now)) {
        if (changed >= 0) {
          throw conflictAt(changed);
        }
        snapshot = now;
        return;
      }
    }
  }

  private JournalValidation journal() {
    if (journal == null) {
      eventful = true;
      journal = new JournalValidation(this);
    }
    return journal;
  }

  /** Counts so many reads as validated, and gives up if that has cost too much. */
  void charge(int work) {
    validationWork += work;
    if (validationWork > (long) VALIDATION_FACTOR * reads.size() + VALIDATION_ALLOWANCE) {
      throw restart(Restart.Reason.STARVED);
    }
  }

  long chargeAndAwait(int work) {
    charge(work);
    return awaitSnapshot();
  }

  private void lockIfValid() {
    acquireLock();
    int changed;
    try {
      changed = firstChangedRead();
      if (changed >= 0) {
        SequenceLock.release();
      }
    } catch (VirtualMachineError e) {
      SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
      throw e;
    }
    if (changed >= 0) {
      throw conflictAt(changed);
    }
  }

  Restart conflictAt(int entry) {
    conflictTarget = reads.target(entry);
    conflictLocation = reads.location(entry);
    return restart(Restart.Reason.CONFLICT);
  }
}
