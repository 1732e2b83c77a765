package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackTraces;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Watches one long hold of the lock, on a thread of its own: a waiter must neither print nor load
 * much, since it could block while it has the lock reserved.
 */
final class Watchdog implements Runnable {
  private static final long LOOK_NANOS = 10_000_000;

  /**
   * A hold is worth a thread once it is this old; a virtual thread's, which may need one, at once.
   */
  private static final long LONG_HOLD_NANOS = 250_000_000;

  /** Followers look every half second, which keeps the report well within five. */
  private static final int REPORT_SECONDS = 3;

  /** A thread dump stops the JVM for a moment, so they come late, and ever more rarely. */
  private static final long FIRST_DUMP_NANOS = 1_000_000_000;

  private static final AtomicLong WATCHED = new AtomicLong();

  private static volatile @Nullable WaitChain found;

  // The hold that a waiter saw last, and since when. A race starts a watch early or late.
  private static volatile long seenTicket;
  private static volatile long seenSince;

  private final long ticket;

  private Watchdog(long ticket) {
    this.ticket = ticket;
  }

  /** Has the hold watched. Returns whom its holder is known to wait for, if anyone. */
  static @Nullable WaitChain watch(long ticket) {
    long earlier = WATCHED.get();
    if (earlier < ticket && isLong(ticket) && WATCHED.compareAndSet(earlier, ticket)) {
      try {
        start("tacit-watchdog", new Watchdog(ticket));
      } catch (VirtualMachineError e) {
        WATCHED.compareAndSet(ticket, earlier);
      }
    }
    WaitChain chain = found;
    return chain != null && chain.ticket() == ticket ? chain : null;
  }

  private static boolean isLong(long ticket) {
    long now = System.nanoTime();
    if (seenTicket != ticket) {
      seenSince = now;
      seenTicket = ticket;
    }
    return now - seenSince >= (SequenceLock.hasVirtualHolder() ? LOOK_NANOS : LONG_HOLD_NANOS);
  }

  @Override
  public void run() {
    try {
      watchUntilReleased();
    } catch (VirtualMachineError e) {
      // The next waiter to look starts another.
      WATCHED.compareAndSet(ticket, 0);
    } finally {
      WaitChain chain = found;
      if (chain != null && chain.ticket() == ticket) {
        found = null;
      }
    }
  }

  private void watchUntilReleased() {
    long start = System.nanoTime();
    long nextDump = FIRST_DUMP_NANOS;
    boolean reported = false;
    boolean wasStranded = false;
    Thread holder = null;
    while (SequenceLock.now() == ticket) {
      LockSupport.parkNanos(this, LOOK_NANOS);
      long held = System.nanoTime() - start;
      holder = holder != null ? holder : SequenceLock.findHolder();
      if (holder == null || SequenceLock.now() != ticket) {
        continue;
      }
      Runnable turn = ThreadKinds.awaitedTurn(holder);
      if (turn != null && wasStranded) {
        // Pinned threads that wait for the lock may have every carrier.
        start("tacit-carrier", turn);
      }
      wasStranded = turn != null;
      if (!reported && held >= REPORT_SECONDS * 1_000_000_000L) {
        reported = true;
        report(holder);
      }
      if (held >= nextDump) {
        nextDump += nextDump / 2;
        inspect(holder);
      }
    }
  }

  /** On yet another thread, since the JDK's management classes may be among those that wait. */
  private void inspect(Thread holder) {
    start(
        "tacit-inspector",
        new Runnable() {
          @Override
          public void run() {
            WaitChain chain = WaitChain.of(holder, ticket);
            if (chain != null && SequenceLock.now() == ticket) {
              found = chain;
            }
          }
        });
  }

  /** The same: whoever has the stream's lock may be waiting for the holder. */
  private static void report(Thread holder) {
    String message =
        "Transactions have been held up for over "
            + REPORT_SECONDS
            + " s by one that runs alone in thread \""
            + holder.getName()
            + "\" ("
            + holder.getState()
            + ")"
            + StackTraces.format(holder.getStackTrace());
    start(
        "tacit-stall",
        new Runnable() {
          @Override
          public void run() {
            Log.warn(message);
          }
        });
  }

  private static void start(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    thread.start();
  }
}
