package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.engine.Tx;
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
public final class NorecTx extends Tx {
  /** Validation may cost this many times the reads, plus the allowance, before it gives up. */
  private static final int VALIDATION_FACTOR = 64;

  private static final int VALIDATION_ALLOWANCE = 50_000;

  /** Indexing a read log costs about as much as validating it this many times. */
  private static final int INDEXING_FACTOR = 8;

  /** What a look at the journal counts as, in reads validated. */
  private static final int JOURNAL_WORK = 8;

  /** From so many reads on, a suspended task resumes sooner with the journal's help. */
  private static final int LONG_LOG = 256;

  private static final long NO_SNAPSHOT = -1;

  /** A read log may take a quarter of the heap, at twelve bytes a slot. */
  private static final long MAX_READ_SLOTS = Runtime.getRuntime().maxMemory() / 4 / 12;

  /** Commits go into the {@link CommitJournal} until the clock shows this. */
  static long journalWantedUntil;

  /** The clock value of the last holder that wrote. Written under the lock. */
  private static long lastWriter;

  private static @Nullable WriteSet abandonedWrites;

  final AccessLog reads = new ReadLog();
  private WriteSet writes = new WriteSet();
  private boolean writesGivenAway;
  private long snapshot;
  private long validationWork;
  private @Nullable ReadIndex readIndex;
  private @Nullable CommitJournal journal;

  /** The snapshot at the last suspension, and its position in the {@link #journal}. */
  private long markedSnapshot;

  private long markedPosition;

  /** Three marks for each open nested scope: those of the write set, undo log and fresh list. */
  private int[] scopes = new int[12];

  private int scopesEnd;
  private int writeMark;
  private int freshMark;
  private @Nullable Object conflictTarget;
  private long conflictLocation;
  private @Nullable ReadTrace trace;

  /** Whether earlier iterations of a batched loop wait to be committed with this attempt. */
  private boolean carriesIterations;

  /** Where the running iteration began in the fresh list. Older objects count as published. */
  private int iterationMark;

  /** Set while the attempt runs for the priority executor. */
  public @Nullable Preemptor preemptor;

  /** Starts an attempt that runs beside others. */
  public void begin() {
    snapshot = SequenceLock.awaitFree();
  }

  /** Starts an attempt under the lock, which the caller holds: the way to a certain read set. */
  public void beginExclusive() {
    snapshot = SequenceLock.LOCK.clock;
  }

  @Override
  @ForceInline
  public long read(Object target, long location) {
    if ((writes.filter & Location.filterBit(location)) == 0) {
      long bits = Memory.getBits(target, location);
      if (isCurrent()) {
        reads.addBits(target, location, bits);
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
      reads.addReference(target, location, loaded);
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
  public boolean prepareRange(Object array, int from, int length) {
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
  public void effect(String what) {
    if (owner != null) {
      owner.admitEffect(what);
    }
    throw restart(Restart.Reason.EFFECT);
  }

  @Override
  public boolean isPrivate(Object object) {
    return fresh.madeSince(object, iterationMark);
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
  public void undoScope(long scope, boolean restart) {
    int marks = (int) scope;
    writes.dropFrom(scopes[marks]);
    undo.undoAll(scopes[marks + 1], fresh, scopes[marks + 2], restart);
    closeScope(scope);
  }

  /** Opens the scope of a batched loop's iteration, other than the batch's first. */
  public long openIteration() {
    carriesIterations = true;
    iterationMark = fresh.size;
    return openScope();
  }

  /** Undoes an iteration and forgets why it stopped, so that those before it can commit. */
  public void dropIteration(long scope, boolean runsAgain) {
    undoScope(scope, runsAgain);
    restartReason = null;
    unfinishedRollback = null;
  }

  /** How many reads, writes and new objects the attempt holds on to. */
  public int footprint() {
    return reads.size() + writes.size() + fresh.size;
  }

  /** A class initialiser must also find a loop's earlier iterations committed. */
  @Override
  public boolean blocksOthersRevocably() {
    return isExclusive() || carriesIterations;
  }

  @Override
  public @Nullable String retryObstacle() {
    return null;
  }

  public boolean isExclusive() {
    return (snapshot & 1) != 0;
  }

  public int readCount() {
    return reads.size();
  }

  public int writeCount() {
    return writes.size();
  }

  /** The field or array type whose change ended the attempt, if one did. */
  public @Nullable String conflict() {
    return conflictTarget == null ? null : Location.describe(conflictTarget, conflictLocation);
  }

  /** What a later attempt should {@link #trace} to find where this one's conflict was read. */
  public @Nullable ReadTrace conflictingRead() {
    return conflictTarget == null ? null : new ReadTrace(conflictTarget, conflictLocation);
  }

  /** Traces a read in this attempt. The filter sends it the slow way, so others pay nothing. */
  public void trace(ReadTrace wanted) {
    trace = wanted;
    eventful = true;
    writes.filter |= Location.filterBit(wanted.location);
  }

  /** Commits, or throws {@link Restart}. The lock is free afterwards. */
  public void commit() {
    if (!isExclusive()) {
      if (writes.end == 0) {
        return;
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
      noteWriter();
      writes.writeBack();
      if (snapshot < journalWantedUntil) {
        CommitJournal.record(writes);
      }
      RetryWaiters.wakeChanged(writes);
      SequenceLock.release();
    } catch (VirtualMachineError e) {
      // Half a write-back must not be seen: whoever wants the lock next finishes it.
      abandonedWrites = writes;
      writesGivenAway = true;
      SequenceLock.LOCK.abandoned = SequenceLock.LOCK.clock;
    }
  }

  /** A safe point of a preemptible twin. */
  @ForceInline
  public void poll() {
    Preemptor executor = preemptor;
    if (executor != null && executor.requested && !isExclusive()) {
      makeWay(executor);
    }
  }

  /** Undoes what was done in place. */
  public void rollBack(boolean restart) {
    undo.undoAll(0, fresh, 0, restart);
  }

  /** Forgets the attempt. */
  public void clear() {
    if (writesGivenAway) {
      writes = new WriteSet();
      writesGivenAway = false;
    }
    reads.clear();
    writes.clear();
    undo.clear();
    fresh.clear();
    closeScope(0);
    validationWork = 0;
    carriesIterations = false;
    iterationMark = 0;
    if (eventful || unfinishedRollback != null) {
      conflictTarget = null;
      trace = null;
      readIndex = null;
      journal = null;
      forgetEvents();
    }
  }

  @Override
  public void renewLogs() {
    reads.renew();
    writes.renew();
    fresh.renew();
  }

  /** The first entry of the read log that memory no longer matches, or -1. */
  public int firstChangedRead() {
    for (int entry = 0; entry < reads.end; entry += 2) {
      if (!reads.holds(entry) && !readsInPlace(reads.target(entry))) {
        return entry;
      }
    }
    return -1;
  }

  /** A copy of the reads that another thread could invalidate. */
  public AccessLog sharedReads() {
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

  /** Called by a holder of the lock that changes shared data. */
  @ForceInline
  public static void noteWriter() {
    lastWriter = SequenceLock.LOCK.clock;
  }

  public static void finishAbandonedCommit() {
    if (abandonedWrites != null) {
      abandonedWrites.writeBack();
      abandonedWrites = null;
    }
  }

  /** The fence keeps the caller's load of data before this load of the clock. */
  @ForceInline
  private boolean isCurrent() {
    Memory.U.loadFence();
    return SequenceLock.LOCK.clock == snapshot;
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
    reads.addBits(target, location, bits);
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
    reads.addReference(target, location, value);
    return value;
  }

  private void noteRead(Object target, long location) {
    ReadTrace wanted = trace;
    if (wanted != null && wanted.target == target && wanted.location == location) {
      trace = null;
      wanted.stack = new Throwable();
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
    while (true) {
      if (preemptor != null
          && (readIndex != null
              || validationWork > (long) INDEXING_FACTOR * (reads.size() + VALIDATION_FACTOR))) {
        revalidateByJournal();
        return;
      }
      charge(reads.size() + VALIDATION_FACTOR);
      long now = awaitFree();
      // The load of the clock acquires every earlier holder's store to lastWriter.
      int changed = lastWriter < snapshot || sparedWhileSuspended(now) ? -1 : firstChangedRead();
      Memory.U.loadFence();
      if (SequenceLock.LOCK.clock == now) {
        if (changed >= 0) {
          throw conflictAt(changed);
        }
        snapshot = now;
        return;
      }
    }
  }

  /** Means nothing unless the clock still shows {@code now} afterwards. */
  private boolean sparedWhileSuspended(long now) {
    return journal != null
        && markedSnapshot == snapshot
        && journal.spared(reads, markedPosition, journal.positionAt(now));
  }

  /**
   * For an executor's task, which must not come to run alone merely because others commit often.
   * Values that matched at some time after a position, in places that nobody has written since that
   * position, match now. So no step but the reading of a position needs the clock to stand still.
   */
  private void revalidateByJournal() {
    CommitJournal commits = journal();
    if (readIndex == null) {
      readIndex = new ReadIndex();
    }
    ReadIndex index = readIndex;
    index.catchUp(reads);
    while (true) {
      charge(JOURNAL_WORK);
      long now = awaitFree();
      CommitJournal.want(now);
      long position = commits.positionAt(now);
      boolean nothingWritten = lastWriter < snapshot;
      if (!clockShows(now)) {
        continue;
      }
      if (nothingWritten || (index.anchored && commits.spared(index, index.position, position))) {
        index.position = position;
        index.anchored = true;
        snapshot = now;
        return;
      }
      charge(reads.size());
      int changed = firstChangedRead();
      Memory.U.loadFence();
      if (changed < 0) {
        index.position = position;
        index.anchored = true;
      } else {
        // What differed may have been a holder's write that was then undone.
        long later = awaitFree();
        if (!reads.holds(changed) && clockShows(later)) {
          throw conflictAt(changed);
        }
      }
    }
  }

  private CommitJournal journal() {
    if (journal == null) {
      eventful = true;
      markedSnapshot = NO_SNAPSHOT;
      journal = CommitJournal.open();
    }
    return journal;
  }

  private void charge(int work) {
    validationWork += work;
    if (validationWork > (long) VALIDATION_FACTOR * reads.size() + VALIDATION_ALLOWANCE) {
      throw restart(Restart.Reason.STARVED);
    }
  }

  /** The error for a deadlock must not reach the body's handlers. The next attempt meets it. */
  private long awaitFree() {
    try {
      return SequenceLock.awaitFree();
    } catch (RuntimeException deadlock) {
      throw restart(Restart.Reason.STARVED);
    }
  }

  private static boolean clockShows(long value) {
    Memory.U.loadFence();
    return SequenceLock.LOCK.clock == value;
  }

  /** The executor bounds suspensions, so validating after them is not starvation. */
  @DontInline
  private void makeWay(Preemptor executor) {
    validationWork = 0;
    if (reads.size() >= LONG_LOG) {
      CommitJournal.want(snapshot);
      markedPosition = journal().positionAt(snapshot);
      markedSnapshot = clockShows(snapshot) ? snapshot : NO_SNAPSHOT;
    }
    if (!executor.atSafePoint()) {
      throw restart(Restart.Reason.CONFLICT);
    }
  }

  private void lockIfValid() {
    long ticket;
    try {
      ticket = SequenceLock.acquire();
    } catch (RuntimeException deadlock) {
      throw restart(Restart.Reason.STARVED);
    }
    int changed;
    try {
      changed = firstChangedRead();
      if (changed >= 0) {
        SequenceLock.release();
      }
    } catch (VirtualMachineError e) {
      SequenceLock.LOCK.abandoned = ticket;
      throw e;
    }
    if (changed >= 0) {
      throw conflictAt(changed);
    }
  }

  private Restart conflictAt(int entry) {
    conflictTarget = reads.target(entry);
    conflictLocation = reads.location(entry);
    return restart(Restart.Reason.CONFLICT);
  }

  /** In place, reads take no memory, so a reader that would exhaust the heap runs there. */
  private final class ReadLog extends AccessLog {
    @Override
    protected void beforeGrowth(int slots) {
      if (slots > MAX_READ_SLOTS && !isExclusive()) {
        throw restart(Restart.Reason.STARVED);
      }
    }
  }
}
