package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.engine.norec.NorecTx;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Counts the bytecodes of a rare transaction that runs in counting twins. A probe holds the lock
 * from start to end, so there is one at a time, and the lock orders all writes to these fields.
 */
public final class BytecodeCounter {
  private static @Nullable NorecTx running;
  private static long ticket;
  private static long bytecodes;

  private BytecodeCounter() {}

  /** Tells a root to take counting twins. A stale {@code running} fails the other two tests. */
  @ForceInline
  public static boolean isRunning(NorecTx tx) {
    return tx.isExclusive() && tx == running && ticket == SequenceLock.LOCK.clock;
  }

  /** Called by counting twins at the start of each straight run of instructions. */
  @ForceInline
  public static void count(int instructions) {
    bytecodes += instructions;
  }

  public static void begin(NorecTx tx, long heldTicket) {
    running = tx;
    ticket = heldTicket;
    bytecodes = 0;
  }

  public static long bytecodes() {
    return bytecodes;
  }
}
