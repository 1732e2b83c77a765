package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.sync.SequenceLock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Threads asleep in {@code retry()}. They are guarded by the {@link SequenceLock}: a sleeper checks
 * its reads and joins in one hold, and every writer checks the sleepers' reads before it releases.
 * So no wake-up is lost, and nobody wakes for a change to something else, unless its reads were too
 * many to list.
 *
 * <p>A sleeper leaves without the lock, so that no transaction can delay a timeout or an interrupt.
 * Its entries stay behind, empty, until the next sweep.
 */
public final class RetryWaiters {
  /** A look-up by object costs about as much as comparing this many values. */
  private static final int LOOK_UP_COST = 8;

  private static final int FEWEST_BUCKETS = 64;
  private static final AtomicInteger ASLEEP = new AtomicInteger();

  private static List<Sleeper> sleepers = new ArrayList<>();

  /** The sleepers by the identity hashes of the objects that they read. */
  private static @Nullable Link[] buckets = new Link[FEWEST_BUCKETS];

  private static long listedReads;
  private static long lookUps;
  private static boolean any;

  /** Whether some sleeper may have reads that are not listed. */
  private static boolean anyUnlisted;

  private RetryWaiters() {}

  @ForceInline
  public static boolean any() {
    return any;
  }

  /**
   * Sleeps until something that the rolled-back attempt read has changed, its {@code retryFor} is
   * due, or the thread is interrupted. The caller holds the lock, and this releases it.
   */
  public static void releaseAndAwait(
      AccessLog reads, Patience patience, @Nullable Preemptor executor) {
    StackRoom.forWaiting();
    patience.startWaiting();
    Sleeper sleeper = new Sleeper(reads);
    if (sleeper.isDue()) {
      SequenceLock.release();
      patience.stopWaiting();
      return;
    }
    join(sleeper);
    try {
      SequenceLock.release();
      if (executor != null) {
        executor.beforeSleep();
      }
      sleep(sleeper, patience);
    } finally {
      sleeper.reads = null;
      sleeper.thread = null;
      ASLEEP.decrementAndGet();
    }
    patience.stopWaiting();
    if (executor != null) {
      executor.afterSleep();
    }
  }

  /** Tells whether {@link #wakeChanged()} would wake anyone. */
  public static boolean anyDue() {
    for (int i = 0; any && i < sleepers.size(); i++) {
      // A hardware transaction notes no write.
      if (sleepers.get(i).isDue() || anyUnlisted) {
        return true;
      }
    }
    return false;
  }

  /** Called by a writer that still holds the lock, and may have written anything. */
  public static void wakeChanged() {
    for (int i = 0; hasSleepers() && i < sleepers.size(); i++) {
      sleepers.get(i).wakeIfDue();
    }
  }

  /** Called by a writer that still holds the lock, and has written only the log's objects. */
  public static void wakeChanged(AccessLog writes) {
    if (!hasSleepers()) {
      return;
    }
    if (anyUnlisted || (long) writes.size() * LOOK_UP_COST >= listedReads) {
      wakeChanged();
      return;
    }
    lookUps++;
    for (int entry = 0; entry < writes.end; entry += 2) {
      int hash = System.identityHashCode(writes.target(entry));
      for (Link link = buckets[hash & (buckets.length - 1)]; link != null; link = link.next) {
        if (link.hash == hash && link.sleeper.lastLookUp != lookUps) {
          link.sleeper.lastLookUp = lookUps;
          link.sleeper.wakeIfDue();
        }
      }
    }
  }

  private static void sleep(Sleeper sleeper, Patience patience) {
    while (!sleeper.woken && !Thread.currentThread().isInterrupted()) {
      long left = patience.nanosLeft();
      if (left == Long.MAX_VALUE) {
        LockSupport.park(sleeper);
      } else if (left > 0) {
        LockSupport.parkNanos(sleeper, left);
      } else {
        return;
      }
    }
  }

  /** Reopens the fast path once the last sleeper has left. Only a holder of the lock adds one. */
  private static boolean hasSleepers() {
    if (any && ASLEEP.get() == 0) {
      sleepers.clear();
      Arrays.fill(buckets, null);
      listedReads = 0;
      any = false;
      anyUnlisted = false;
    }
    return any;
  }

  private static void join(Sleeper sleeper) {
    // A sweep leaves room for as much again, so each costs a constant for every read listed.
    if (listedReads + sleeper.weight > buckets.length
        || (!any && buckets.length > FEWEST_BUCKETS)
        || sleepers.size() > 2 * ASLEEP.get() + FEWEST_BUCKETS) {
      sweep(sleeper.weight);
    }
    sleepers.add(sleeper);
    listedReads += sleeper.weight;
    any = true;
    anyUnlisted |= sleeper.unlistedSince != SequenceLock.NONE;
    sleeper.linkInto(buckets);
    ASLEEP.incrementAndGet();
  }

  /** Builds the new lists aside, so that an error leaves the old ones whole. */
  private static void sweep(int extraReads) {
    List<Sleeper> staying = new ArrayList<>();
    long reads = 0;
    for (Sleeper sleeper : sleepers) {
      if (sleeper.reads != null) {
        staying.add(sleeper);
        reads += sleeper.weight;
      }
    }
    long wanted = Long.highestOneBit(reads + extraReads) * 4;
    @Nullable Link[] table = new Link[(int) Math.min(1 << 30, Math.max(FEWEST_BUCKETS, wanted))];
    for (Sleeper sleeper : staying) {
      sleeper.linkInto(table);
    }
    sleepers = staying;
    buckets = table;
    listedReads = reads;
  }

  private record Link(int hash, Sleeper sleeper, @Nullable Link next) {}

  private static final class Sleeper {
    final int weight;
    long lastLookUp;

    /** Null once the thread has left. */
    volatile @Nullable AccessLog reads;

    volatile boolean woken;

    /**
     * Null once it has left, or has been unparked: an error may come between {@link #woken} and
     * that.
     */
    volatile @Nullable Thread thread = Thread.currentThread();

    /** If its reads are not listed: the ticket after which any write wakes it. */
    final long unlistedSince;

    Sleeper(AccessLog all) {
      AccessLog listed = all.isComplete() ? all : new AccessLog();
      this.reads = listed;
      this.weight = listed.size() + 1;
      this.unlistedSince = all.isComplete() ? SequenceLock.NONE : SequenceLock.now();
    }

    void linkInto(@Nullable Link[] table) {
      AccessLog log = reads;
      for (int entry = 0; log != null && entry < log.end; entry += 2) {
        int hash = System.identityHashCode(log.target(entry));
        int bucket = hash & (table.length - 1);
        Link first = table[bucket];
        if (first == null || first.sleeper != this || first.hash != hash) {
          table[bucket] = new Link(hash, this, first);
        }
      }
    }

    boolean isDue() {
      AccessLog log = reads;
      for (int entry = 0; thread != null && log != null && entry < log.end; entry += 2) {
        if (!log.holds(entry)) {
          return true;
        }
      }
      return thread != null
          && unlistedSince != SequenceLock.NONE
          && SequenceLock.isWrittenSince(unlistedSince);
    }

    void wakeIfDue() {
      if (isDue()) {
        woken = true;
        LockSupport.unpark(thread);
        thread = null;
      }
    }
  }
}
