package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.StackRoom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Keeps hardware and speculative transactions apart. A hardware commit does not move the clock, so
 * a speculator would not notice it. Transactions that hold the lock need no phase.
 *
 * <p>Speculators count themselves, with a full fence, before their first read. A hardware
 * transaction reads the counts and goes on only if all are zero; a later increment aborts it. So
 * hardware needs no count, and a speculator need not wait for it.
 *
 * <p>A transaction that is refused hardware runs under the lock, so it always ends. After many
 * refusals hardware also gets a turn: new speculators wait it out while the old ones finish.
 */
public final class Phases {
  /** Stands for a transaction that is not counted. */
  public static final int OUTSIDE = -1;

  /** More counts spare speculators a shared cache line, and cost hardware a load each. */
  private static final int COUNTS = 4;

  private static final int STRIDE = 32;

  /** A site that is refused less often than this is not worth a speculator's wait. */
  private static final int REFUSALS_PER_TURN = 256;

  private static final long SHORTEST_TURN_NANOS = 1_000_000;

  /** A turn that ends before the old speculators do is doubled, up to this. */
  private static final long LONGEST_TURN_NANOS = 32_000_000;

  /** Speculators get this many times the length of a turn before the next. */
  private static final int PAUSE_FACTOR = 3;

  /** The first stride is padding. */
  private static final AtomicIntegerArray SPECULATORS =
      new AtomicIntegerArray((COUNTS + 1) * STRIDE);

  // The rest only shares out time, so its races are benign.
  private static volatile boolean hardwareTurn;
  private static volatile long turnEnd = System.nanoTime();
  private static long turnNanos = SHORTEST_TURN_NANOS;
  private static boolean turnWasUsed = true;
  private static int refusals;

  private Phases() {}

  /**
   * Counts a speculator, after at most one turn's wait.
   *
   * @param hash spreads threads over the counts
   * @return the argument for {@link #leave}
   */
  public static int enter(int hash) {
    if (hardwareTurn) {
      waitOutTurn();
    }
    int count = (hash & (COUNTS - 1)) + 1;
    SPECULATORS.getAndIncrement(count * STRIDE);
    return count;
  }

  public static void leave(int count) {
    SPECULATORS.getAndDecrement(count * STRIDE);
  }

  /** Zero if no speculator runs. In a hardware transaction, it subscribes to that. */
  @ForceInline
  public static int speculators() {
    return SPECULATORS.get(STRIDE)
        | SPECULATORS.get(2 * STRIDE)
        | SPECULATORS.get(3 * STRIDE)
        | SPECULATORS.get(4 * STRIDE);
  }

  /** Tells whether a hardware attempt is worth starting; if not, works towards a turn. */
  public static boolean admitHardware() {
    if (speculators() != 0) {
      refuse();
      return false;
    }
    if (!turnWasUsed && hardwareTurn) {
      turnWasUsed = true;
    }
    return true;
  }

  private static void refuse() {
    if (++refusals < REFUSALS_PER_TURN) {
      return;
    }
    refusals = 0;
    long now = System.nanoTime();
    if (now - turnEnd >= PAUSE_FACTOR * turnNanos) {
      turnNanos = turnWasUsed ? SHORTEST_TURN_NANOS : Math.min(2 * turnNanos, LONGEST_TURN_NANOS);
      turnWasUsed = false;
      turnEnd = now + turnNanos;
      hardwareTurn = true;
    }
  }

  private static void waitOutTurn() {
    StackRoom.forWaiting();
    long end = turnEnd;
    // An interrupted thread does not park, and spins out the turn.
    for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
    if (end == turnEnd) {
      hardwareTurn = false;
    }
  }
}
