package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.sync.SequenceLock;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * A ring of the places that recent speculative commits wrote, kept only while some executor's task
 * asks for it.
 *
 * <p>Each state of the clock has a position. A holder that recorded moves it on by its writes, and
 * any other holder by more than the ring holds, so a gap in the record reads as an overflow. Only
 * the holder of the lock writes here. It moves {@link #end} before it overwrites a slot, so a
 * reader that loads {@code end} after the slots knows whether they were still whole.
 */
final class CommitJournal {
  private static final int CAPACITY = 1 << 14;

  /** Recording stops this many ticks after the last request, so a reader need not sign off. */
  private static final long WANTED_TICKS = 4L * CAPACITY;

  /** With more writes than this to look for, a read log is as quickly validated by value. */
  private static final int MOST_SOUGHT = 255;

  /** Weak, so that the ring keeps no object alive once its readers have ended. */
  private static volatile @Nullable WeakReference<CommitJournal> current;

  /** Commits are recorded until the clock shows this. */
  private static long wantedUntil;

  private final @Nullable Object[] targets = new Object[CAPACITY];
  private final long[] locations = new long[CAPACITY];
  private volatile long end;

  /** The even clock value whose position is {@link #end}. */
  private long recordedTo;

  private CommitJournal() {}

  /** Positions mean something only in one journal, so a reader holds on to the one it got. */
  static synchronized CommitJournal open() {
    CommitJournal journal = current();
    if (journal == null) {
      journal = new CommitJournal();
      current = new WeakReference<>(journal);
    }
    return journal;
  }

  /** Racy: a lost request leaves a gap, which costs one validation by value. */
  static void want(long now) {
    if (wantedUntil - now < WANTED_TICKS / 2) {
      wantedUntil = now + WANTED_TICKS;
    }
  }

  /** Called by a committer, with the lock held. */
  static void record(WriteSet writes, long snapshot) {
    CommitJournal journal = snapshot < wantedUntil ? current() : null;
    if (journal != null && writes.size() <= CAPACITY) {
      journal.append(writes);
    }
  }

  /** Holds only if the clock shows this even value before and after. Positions may wrap. */
  long positionAt(long clock) {
    return end + (clock - recordedTo) * CAPACITY;
  }

  /** Tells whether it is certain that no holder between two positions wrote an indexed place. */
  boolean spared(ReadIndex reads, long from, long to) {
    if (Long.compareUnsigned(to - from, CAPACITY) > 0) {
      return false;
    }
    for (long position = from; position != to; position++) {
      Object target = targets[slot(position)];
      if (target == null || reads.mayContain(target, locations[slot(position)])) {
        return false;
      }
    }
    return from == to || isWholeFrom(from);
  }

  /**
   * The same for a log with no index. It compares references and never follows one, so it takes
   * none of the cache misses that validation by value does.
   */
  boolean spared(AccessLog reads, long from, long to) {
    if (Long.compareUnsigned(to - from, MOST_SOUGHT) > 0) {
      return false;
    }
    // For each filter bit, a chain of the writes that have it, counted from 1.
    int[] newest = new int[Long.SIZE];
    int[] older = new int[(int) (to - from) + 1];
    for (int write = 1; write < older.length; write++) {
      int bit = Location.filterIndex(locations[slot(from + write - 1)]);
      older[write] = newest[bit];
      newest[bit] = write;
    }
    for (int entry = 0; entry < reads.end; entry += 2) {
      long location = reads.location(entry);
      for (int write = newest[Location.filterIndex(location)]; write != 0; write = older[write]) {
        int slot = slot(from + write - 1);
        if (targets[slot] == reads.target(entry)
            && Location.offset(locations[slot]) == Location.offset(location)) {
          return false;
        }
      }
    }
    return isWholeFrom(from);
  }

  private void append(WriteSet writes) {
    long held = SequenceLock.now();
    long position = positionAt(held - 1);
    end = position + writes.size();
    Memory.U.storeFence();
    for (int entry = 0; entry < writes.end; entry += 2) {
      int slot = slot(position++);
      targets[slot] = writes.target(entry);
      locations[slot] = writes.location(entry);
    }
    recordedTo = held + 1;
  }

  /** The fence keeps the caller's loads of slots before this load of the end. */
  private boolean isWholeFrom(long position) {
    Memory.U.loadFence();
    return Long.compareUnsigned(end - position, CAPACITY) <= 0;
  }

  private static @Nullable CommitJournal current() {
    WeakReference<CommitJournal> held = current;
    return held == null ? null : held.get();
  }

  private static int slot(long position) {
    return (int) position & (CAPACITY - 1);
  }
}
