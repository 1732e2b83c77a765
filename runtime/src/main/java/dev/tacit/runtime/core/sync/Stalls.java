package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.StackTraces;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** What a waiting thread does about a holder that does not release: break a deadlock, or watch. */
public final class Stalls {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long LOCK_OWNER =
      U.objectFieldOffset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");
  private static final long DEADLOCK_CHECK_NANOS = 20_000_000;

  /** The holder, once it has had an outside effect. */
  private static volatile @Nullable Thread irrevocable;

  private static volatile @Nullable Object wantedMonitor;
  private static volatile @Nullable Class<?> wantedClass;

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

  /** Throws if the holder waits for this thread. */
  static void check(long waitedNanos) {
    long ticket = SequenceLock.now();
    if (waitedNanos < DEADLOCK_CHECK_NANOS || !SequenceLock.isTicket(ticket)) {
      return;
    }
    Thread holder = irrevocable;
    String held = holder == null ? null : heldAgainst(holder);
    WaitChain chain = held == null ? Watchdog.watch(ticket) : null;
    if (chain != null) {
      holder = chain.holder();
      held = chain.heldByCurrentThread();
    }
    if (holder != null && held != null && SequenceLock.now() == ticket) {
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
  }

  /** What the current thread has that the holder has said it waits for, or null. */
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
}
