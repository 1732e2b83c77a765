package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.StackRoom;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The one lock, which is also NOrec's clock: odd while held, and two higher after each holder.
 *
 * <p>A holder writes shared data only between its CAS, which is a full fence, and its release
 * store. A speculative reader loads a value, issues a load fence and loads the clock. If that still
 * equals its even snapshot, no holder's write can have been among its loads.
 *
 * <p>The release is not followed by a fence, so a releaser may miss a thread that has just gone to
 * sleep. That race is benign: every sleep here has a timeout.
 */
public final class SequenceLock {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long THREAD_ID = U.objectFieldOffset(Thread.class, "tid");

  /** The lock's words. Public for generated code, which must reach them without a call. */
  public static final SequenceLock LOCK = new SequenceLock();

  private static final long CLOCK = U.objectFieldOffset(SequenceLock.class, "clock");
  private static final long ABANDONED = U.objectFieldOffset(SequenceLock.class, "abandoned");
  private static final int SHORT_SPINS = 200;
  private static final int READER_SPINS = 2_000;
  private static final long READER_NAP_NANOS = 50_000;
  private static final long LONGEST_NAP_NANOS = 2_000_000;

  private static final WaitingRoom ROOM = new WaitingRoom(new Turnstile());
  private static volatile @Nullable Runnable recovery;

  public volatile long clock = 2;

  /**
   * The clock value of a holder that ran out of stack before it could release. The next thread to
   * want the lock finishes that holder's work.
   */
  public volatile long abandoned;

  /** The holder's thread id, or 0. Plain: a thread only asks whether it is its own. */
  public long holder;

  private SequenceLock() {}

  /** Sets what brings shared data back to a committed state after an abandoned holder. */
  public static void onAbandoned(Runnable repair) {
    recovery = repair;
  }

  /**
   * Takes the lock if it is free and not reserved, or soon will be while waiters are meant to spin.
   * Returns the odd clock value, or 0.
   */
  @ForceInline
  public static long tryAcquire() {
    long ticket = acquireIfFree();
    return ticket != 0 ? ticket : outwaitShortHolder();
  }

  @ForceInline
  private static long acquireIfFree() {
    long seen = LOCK.clock;
    return (seen & 1) == 0 && !ROOM.isReserved() && acquireAt(seen) ? seen + 1 : 0;
  }

  /** Entering the waiting room takes ten times as long as a short holder does. */
  @DontInline
  private static long outwaitShortHolder() {
    if (!ROOM.wantsSpinning() || LOCK.holder == threadId(Thread.currentThread())) {
      return 0;
    }
    for (int i = 0; i < SHORT_SPINS; i++) {
      long ticket = acquireIfFree();
      if (ticket != 0) {
        return ticket;
      }
      Thread.onSpinWait();
    }
    return 0;
  }

  /** Takes the lock if nobody has held it since the clock showed {@code snapshot}. */
  @ForceInline
  public static boolean acquireAt(long snapshot) {
    long me = threadId(Thread.currentThread());
    if (U.compareAndSetLong(LOCK, CLOCK, snapshot, snapshot + 1)) {
      LOCK.holder = me;
      return true;
    }
    return false;
  }

  /** Waits for the lock, for a bounded number of other holders. Returns the odd clock value. */
  public static long acquire() {
    long ticket = tryAcquire();
    if (ticket != 0) {
      return ticket;
    }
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
    LOCK.holder = 0;
    boolean released = false;
    try {
      U.putLongRelease(LOCK, CLOCK, next);
      released = true;
      ROOM.wakeHead();
    } catch (VirtualMachineError e) {
      if (!released) {
        LOCK.clock = next;
      }
    }
  }

  public static boolean isHeldByCurrentThread() {
    if (LOCK.holder != threadId(Thread.currentThread())) {
      return false;
    }
    // A holder that finds its own lock abandoned has already left that transaction.
    boolean abandoned = LOCK.abandoned == LOCK.clock;
    recoverIfAbandoned();
    return !abandoned && LOCK.holder == threadId(Thread.currentThread());
  }

  /** Tells a speculative committer to stand back for a thread that has waited long. */
  public static boolean isReserved() {
    return ROOM.isReserved();
  }

  public static void setWaitingStyle(WaitingRoom.Style style) {
    ROOM.setStyle(style);
  }

  public static int waiting() {
    return ROOM.waiting();
  }

  /** Waits until the lock is free, and returns the even clock value. */
  public static long awaitFree() {
    long seen = LOCK.clock;
    return (seen & 1) == 0 ? seen : awaitRelease();
  }

  private static long awaitRelease() {
    long first = LOCK.clock;
    for (int i = 0; i < READER_SPINS; i++) {
      long seen = LOCK.clock;
      if ((seen & 1) == 0) {
        return seen;
      }
      Thread.onSpinWait();
    }
    StackRoom.forWaiting();
    long start = System.nanoTime();
    boolean interrupted = false;
    try {
      for (long seen = LOCK.clock; seen == first && (seen & 1) != 0; seen = LOCK.clock) {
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
    if ((seen & 1) == 0) {
      return seen;
    }
    // Holders follow each other too closely to be caught between two, so queue like one.
    long ticket = acquire();
    release();
    return ticket + 1;
  }

  @ForceInline
  static long threadId(Thread thread) {
    // The field, because getId() can be overridden.
    return U.getLong(thread, THREAD_ID);
  }

  private static void watchHolder(long waitedNanos) {
    recoverIfAbandoned();
    Stalls.check(waitedNanos);
  }

  private static void recoverIfAbandoned() {
    long ticket = LOCK.abandoned;
    Runnable repair = recovery;
    if (ticket != LOCK.clock
        || repair == null
        || !U.compareAndSetLong(LOCK, ABANDONED, ticket, 0)) {
      return;
    }
    try {
      repair.run();
      release();
    } catch (VirtualMachineError e) {
      LOCK.abandoned = ticket;
      throw e;
    }
  }

  private static final class Turnstile implements WaitingRoom.Door {
    @Override
    public boolean tryEnter() {
      long seen = LOCK.clock;
      return (seen & 1) == 0 && acquireAt(seen);
    }

    @Override
    public long passages() {
      return LOCK.clock >>> 1;
    }

    @Override
    public boolean stopWaiting(long waitedNanos) {
      watchHolder(waitedNanos);
      return false;
    }
  }
}
