package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.StackRoom;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The one lock. Its clock is odd while it is held, and two higher after each holder. An even value
 * is a <em>snapshot</em>, and an odd one is the holder's <em>ticket</em>.
 *
 * <p>A holder writes shared data only between its CAS and its release store. The CAS alone does not
 * keep later stores behind it where it is a load-acquire and a store-release, as on Arm, so a
 * store-store fence follows it. A reader loads data, issues a load fence and loads the clock. If
 * that still equals its snapshot, no holder's write can have been among its loads.
 *
 * <p>The release is not followed by a fence, so a releaser may miss a thread that has just gone to
 * sleep. That race is benign: every sleep here has a timeout.
 */
@Contended
public final class SequenceLock {
  /** What a holder that ran out of stack or memory has left for the next thread to finish. */
  public interface Repair {
    /** Brings shared data back to a committed state. If it is cut short, it is called again. */
    void repair();
  }

  /** The {@link #holder} of a lock whose holder could not release it. */
  public static final long ABANDONED = -1;

  /** Stands for a ticket or a snapshot that was not to be had. */
  public static final long NONE = 0;

  /** Public for code that abandons the lock, which may have no stack left for a call. */
  public static final SequenceLock LOCK = new SequenceLock();

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long CLOCK = U.objectFieldOffset(SequenceLock.class, "clock");
  private static final long HOLDER = U.objectFieldOffset(SequenceLock.class, "holder");
  private static final int SHORT_SPINS = 200;
  private static final int READER_SPINS = 2_000;
  private static final long READER_NAP_NANOS = 50_000;
  private static final long LONGEST_NAP_NANOS = 2_000_000;
  private static final WaitingRoom ROOM = new WaitingRoom(new Turnstile());

  private volatile long clock = 2;

  /** The ticket of the last holder that wrote, even if it undid that. Its release publishes it. */
  private long lastWriter;

  /**
   * The holder's thread id, or 0. Holders access it plainly, as a thread only asks whether it is
   * its own. To abandon the lock, set {@link #unfinished} and then store {@link #ABANDONED} here:
   * that volatile store publishes the holder's logs to whoever repairs them.
   */
  public volatile long holder;

  public @Nullable Repair unfinished;

  /** The holder if it is a virtual thread, which cannot be found by its id. */
  private @Nullable Thread virtualHolder;

  private SequenceLock() {}

  /**
   * Takes the lock if it is free and not reserved, or soon will be while waiters are meant to spin.
   * Returns the ticket, or {@link #NONE}.
   */
  @ForceInline
  public static long tryAcquire() {
    long ticket = acquireIfFree();
    return ticket != NONE ? ticket : outwaitShortHolder();
  }

  /** Takes the lock if nobody has held it since the snapshot. The ticket is then one higher. */
  @ForceInline
  public static boolean acquireAt(long snapshot) {
    Thread me = Thread.currentThread();
    long id = ThreadKinds.id(me);
    boolean virtual = ThreadKinds.isVirtual(me);
    if (!U.compareAndSetLong(LOCK, CLOCK, snapshot, snapshot + 1)) {
      return false;
    }
    try {
      U.storeStoreFence();
      U.putLong(LOCK, HOLDER, id);
    } catch (VirtualMachineError e) {
      // The interpreter needs stack for those calls. This store needs none, and is a full fence.
      LOCK.holder = id;
    }
    if (virtual) {
      LOCK.virtualHolder = me;
    }
    return true;
  }

  /** Waits for the lock, for a bounded number of other holders. Returns the ticket. */
  public static long acquire() {
    long ticket = tryAcquire();
    if (ticket != NONE) {
      return ticket;
    }
    repairIfAbandoned();
    ROOM.enter();
    return LOCK.clock;
  }

  /**
   * Releases the lock, even when the stack is exhausted. A caller that has already changed state
   * must be ready for the call itself to overflow.
   */
  @ForceInline
  public static void release() {
    long next = LOCK.clock + 1;
    if (ThreadKinds.HAS_VIRTUAL && LOCK.virtualHolder != null) {
      LOCK.virtualHolder = null;
    }
    boolean released = false;
    try {
      U.putLong(LOCK, HOLDER, 0);
      U.putLongRelease(LOCK, CLOCK, next);
      released = true;
      ROOM.wakeHead();
    } catch (VirtualMachineError e) {
      if (!released) {
        LOCK.holder = 0;
        LOCK.clock = next;
      }
    }
  }

  /** Called by a holder that changes shared data, at any time before its release. */
  @ForceInline
  public static void noteWrite() {
    LOCK.lastWriter = LOCK.clock;
  }

  /**
   * Tells whether a holder has noted a write since this snapshot or ticket. It is a plain load, so
   * it is sure to cover only the holders before a snapshot that the caller has since taken.
   */
  @ForceInline
  public static boolean isWrittenSince(long snapshot) {
    return LOCK.lastWriter > snapshot;
  }

  /** The snapshot, or {@link #NONE} while the lock is held. */
  @ForceInline
  public static long trySnapshot() {
    long seen = LOCK.clock;
    return isTicket(seen) ? NONE : seen;
  }

  /** The same after a spin, which outlasts most holders. */
  @DontInline
  public static long outwaitForSnapshot() {
    long seen = NONE;
    for (int i = isHeldByCurrentThread() ? READER_SPINS : 0;
        i < READER_SPINS && seen == NONE;
        i++) {
      Thread.onSpinWait();
      seen = trySnapshot();
    }
    return seen;
  }

  /** Waits until the lock is free, and returns the snapshot. */
  public static long awaitSnapshot() {
    long seen = LOCK.clock;
    return isTicket(seen) ? awaitRelease() : seen;
  }

  /** Tells whether all of the caller's loads so far came before the clock left this value. */
  @ForceInline
  public static boolean isStillAt(long snapshotOrTicket) {
    U.loadFence();
    return LOCK.clock == snapshotOrTicket;
  }

  /** The holder's ticket, or the snapshot if there is no holder. */
  @ForceInline
  public static long now() {
    return LOCK.clock;
  }

  @ForceInline
  public static boolean isTicket(long snapshotOrTicket) {
    return (snapshotOrTicket & 1) != 0;
  }

  /** How many holds have ended. */
  public static long holds() {
    return LOCK.clock >>> 1;
  }

  public static boolean isHeld() {
    return isTicket(LOCK.clock);
  }

  /** 1 while the lock is held, else 0: a plain load with no branch, for hardware transactions. */
  @ForceInline
  public static int heldBit() {
    return (int) U.getLong(LOCK, CLOCK) & 1;
  }

  public static boolean isHeldByCurrentThread() {
    return LOCK.holder == ThreadKinds.id(Thread.currentThread());
  }

  /** Tells a committer to stand back for a thread that has waited long. */
  @ForceInline
  public static boolean isReserved() {
    return ROOM.isReserved();
  }

  public static void setWaitingStyle(WaitingRoom.Style style) {
    ROOM.setStyle(style);
  }

  public static int waiting() {
    return ROOM.waiting();
  }

  /** Finishes the work of a holder that has abandoned the lock, and releases it. */
  public static void repairIfAbandoned() {
    if (LOCK.holder != ABANDONED
        || !U.compareAndSetLong(LOCK, HOLDER, ABANDONED, ThreadKinds.id(Thread.currentThread()))) {
      return;
    }
    try {
      Repair work = LOCK.unfinished;
      if (work != null) {
        work.repair();
        LOCK.unfinished = null;
      }
      release();
    } catch (VirtualMachineError e) {
      LOCK.holder = ABANDONED;
      throw e;
    }
  }

  static boolean hasVirtualHolder() {
    return LOCK.virtualHolder != null;
  }

  /** The holder, if it can be found. The answer may be out of date. */
  static @Nullable Thread findHolder() {
    long id = LOCK.holder;
    Thread virtual = LOCK.virtualHolder;
    return virtual != null ? virtual : ThreadKinds.platformThread(id);
  }

  @ForceInline
  private static long acquireIfFree() {
    long seen = LOCK.clock;
    return !isTicket(seen) && !ROOM.isReserved() && acquireAt(seen) ? seen + 1 : NONE;
  }

  /** Entering the waiting room takes ten times as long as a short holder does. */
  @DontInline
  private static long outwaitShortHolder() {
    if (!ROOM.wantsSpinning() || isHeldByCurrentThread()) {
      return NONE;
    }
    for (int i = 0; i < SHORT_SPINS; i++) {
      long ticket = acquireIfFree();
      if (ticket != NONE) {
        return ticket;
      }
      Thread.onSpinWait();
    }
    return NONE;
  }

  private static long awaitRelease() {
    long first = LOCK.clock;
    for (int i = 0; i < READER_SPINS; i++) {
      long seen = LOCK.clock;
      if (!isTicket(seen)) {
        return seen;
      }
      Thread.onSpinWait();
    }
    StackRoom.forWaiting();
    long start = System.nanoTime();
    boolean interrupted = false;
    try {
      for (long seen = LOCK.clock; seen == first && isTicket(seen); seen = LOCK.clock) {
        long waited = System.nanoTime() - start;
        interrupted |= Thread.interrupted();
        LockSupport.parkNanos(LOCK, Math.min(READER_NAP_NANOS + waited / 8, LONGEST_NAP_NANOS));
        watchHolder(waited);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    long seen = LOCK.clock;
    if (!isTicket(seen)) {
      return seen;
    }
    // Holders follow each other too closely to be caught between two, so queue like one.
    long ticket = acquire();
    release();
    return ticket + 1;
  }

  private static void watchHolder(long waitedNanos) {
    repairIfAbandoned();
    Stalls.check(waitedNanos);
  }

  private static final class Turnstile implements WaitingRoom.Door {
    @Override
    public boolean tryEnter() {
      long seen = LOCK.clock;
      return !isTicket(seen) && acquireAt(seen);
    }

    @Override
    public long passages() {
      return holds();
    }

    @Override
    public boolean stopWaiting(long waitedNanos) {
      watchHolder(waitedNanos);
      return false;
    }
  }
}
