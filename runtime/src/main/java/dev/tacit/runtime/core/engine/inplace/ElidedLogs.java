package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.engine.RetryWaiters;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The logging of in-place twins where {@link Elision} is on. A twin that finds the lock free is in
 * a hardware transaction, which the CPU can undo, and logs nothing.
 *
 * <p>The JIT replaces a branch that it has never seen taken by a trap, a trap aborts a hardware
 * transaction, and the abort erases the evidence. So each test here is made a second time, with a
 * constant that goes hardware's way. The profile then has both sides, and the second test compiles
 * to nothing.
 */
public final class ElidedLogs {
  static final int BITS = 0;
  static final int REFERENCE = 1;
  static final int RANGE = 2;
  static final int MADE = 3;
  static final int MADE_AGAIN = 4;
  static final int SCOPE = 5;

  private ElidedLogs() {}

  /**
   * Zero if the twin has left nothing for a software commit to do. A log entry or an event from any
   * other path shows here, so a hardware commit never loses one.
   */
  @ForceInline
  public static int obstacles() {
    InPlaceTx tx = InPlaceTx.TX;
    boolean events = tx.eventful || tx.unfinishedRollback != null || RetryWaiters.anyDue();
    return InPlaceTx.UNDO.end | InPlaceTx.FRESH.size | (events ? 1 : 0);
  }

  @ForceInline
  static void add(int what, Object target, long where, long bits, @Nullable Object reference) {
    // A plain load, which the JIT may share: the parity is fixed for the whole transaction.
    addIf(SequenceLock.heldBit(), what, target, where, bits, reference);
    addIf(0, what, target, where, bits, reference);
  }

  @ForceInline
  static void closeSpan(int firstWrite, int firstObject, int kind) {
    closeSpanIf(InPlaceTx.UNDO.end - firstWrite, firstWrite, firstObject, kind);
    closeSpanIf(0, firstWrite, firstObject, kind);
  }

  @ForceInline
  private static void addIf(
      int locked, int what, Object target, long where, long bits, @Nullable Object reference) {
    if (locked == 0) {
      return;
    }
    switch (what) {
      case BITS -> InPlaceTx.UNDO.addBits(target, where, bits);
      case REFERENCE -> InPlaceTx.UNDO.addReference(target, where, reference);
      case RANGE -> InPlaceTx.TX.saveRange(target, (int) where, (int) bits);
      case MADE -> InPlaceTx.FRESH.add(target);
      case MADE_AGAIN -> InPlaceTx.FRESH.addAgain(target);
      default -> InPlaceTx.TX.markScope();
    }
  }

  @ForceInline
  private static void closeSpanIf(int logged, int firstWrite, int firstObject, int kind) {
    if (logged != 0) {
      Spans.mark(firstWrite, firstObject, kind);
    }
  }
}
