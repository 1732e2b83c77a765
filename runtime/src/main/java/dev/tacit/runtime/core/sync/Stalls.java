package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackTraces;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** What a waiting thread does about a holder that does not release: break a deadlock, or report. */
public final class Stalls {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long LOCK_OWNER =
      U.objectFieldOffset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");
  private static final long DEADLOCK_CHECK_NANOS = 20_000_000;

  /** Followers look every half second, which keeps the report well within five. */
  private static final int REPORT_SECONDS = 3;

  /** The holder, once it has had an outside effect. Only then can it wait for others' locks. */
  private static volatile @Nullable Thread irrevocable;

  private static volatile @Nullable Object wantedMonitor;
  private static volatile @Nullable Class<?> wantedClass;

  private static long watchedTicket;
  private static long watchedSince;
  private static boolean reported;

  private Stalls() {}

  public static void setIrrevocable(@Nullable Thread holder) {
    irrevocable = holder;
    wantedMonitor = null;
  }

  /** Notes the monitor that the holder is about to take, or that it wants none. */
  public static void wantMonitor(@Nullable Object monitor) {
    wantedMonitor = monitor;
  }

  /** Has the holder initialise a class, whose initialiser another thread may be running. */
  public static void initialise(Class<?> type) {
    wantedClass = type;
    try {
      U.ensureClassInitialized(type);
    } finally {
      wantedClass = null;
    }
  }

  static void check(long waitedNanos) {
    long ticket = SequenceLock.LOCK.clock;
    if (waitedNanos < DEADLOCK_CHECK_NANOS || (ticket & 1) == 0) {
      return;
    }
    Thread holder = irrevocable;
    String held = holder == null ? null : heldAgainst(holder);
    if (holder != null && held != null && SequenceLock.LOCK.clock == ticket) {
      throw Errors.of(
          "Deadlock: thread \""
              + Thread.currentThread().getName()
              + "\" starts a transaction while it "
              + held
              + ", which the irrevocable transaction of thread \""
              + holder.getName()
              + "\" waits for. Start the transaction first, and do that inside it. This thread is"
              + StackTraces.format(new Throwable().getStackTrace())
              + System.lineSeparator()
              + "and the irrevocable transaction waits"
              + StackTraces.format(holder.getStackTrace()));
    }
    if (isDueForReport(ticket)) {
      report(holder, SequenceLock.LOCK.holder);
    }
  }

  /** What the current thread has that the holder waits for, or null. */
  private static @Nullable String heldAgainst(Thread holder) {
    Object monitor = wantedMonitor;
    if (monitor != null && Thread.holdsLock(monitor) && holder.getState() == Thread.State.BLOCKED) {
      return "holds the monitor of "
          + (monitor instanceof Class<?> type ? type : monitor.getClass()).getName();
    }
    // A timed wait ends by itself.
    if (holder.getState() == Thread.State.WAITING
        && LockSupport.getBlocker(holder) instanceof AbstractOwnableSynchronizer lock
        && U.getReferenceVolatile(lock, LOCK_OWNER) == Thread.currentThread()) {
      return "holds a " + lock.getClass().getNestHost().getSimpleName();
    }
    Class<?> type = wantedClass;
    return type != null && StackTraces.isInitialising(type)
        ? "initialises " + type.getName()
        : null;
  }

  private static synchronized boolean isDueForReport(long ticket) {
    long now = System.nanoTime();
    if (ticket != watchedTicket) {
      watchedTicket = ticket;
      watchedSince = now;
      reported = false;
    }
    if (reported || now - watchedSince < REPORT_SECONDS * 1_000_000_000L) {
      return false;
    }
    reported = true;
    return true;
  }

  /** A waiter must not print: it could block on the stream while it has the lock reserved. */
  private static void report(@Nullable Thread holder, long holderId) {
    try {
      Thread reporter = new Thread(null, new Report(holder, holderId), "tacit-stall", 0, false);
      reporter.setDaemon(true);
      reporter.start();
    } catch (OutOfMemoryError e) {
      reportAgain();
    }
  }

  private static synchronized void reportAgain() {
    watchedTicket = 0;
  }

  private record Report(@Nullable Thread known, long id) implements Runnable {
    @Override
    public void run() {
      Thread holder = known != null ? known : platformThread();
      String who =
          holder == null
              ? "a virtual thread."
              : "thread \""
                  + holder.getName()
                  + "\" ("
                  + holder.getState()
                  + ")"
                  + StackTraces.format(holder.getStackTrace());
      Log.warn(
          "Transactions have been held up for over "
              + REPORT_SECONDS
              + " s by one that runs alone in "
              + who);
    }

    private @Nullable Thread platformThread() {
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        if (SequenceLock.threadId(thread) == id) {
          return thread;
        }
      }
      return null;
    }
  }
}
