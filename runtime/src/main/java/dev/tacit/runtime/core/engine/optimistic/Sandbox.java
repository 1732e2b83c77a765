package dev.tacit.runtime.core.engine.optimistic;

import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Memory;
import dev.tacit.runtime.core.log.ObjectGraph;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an optimistic attempt that has read torn data from harming anyone (after Dalessandro and
 * Scott). The JVM keeps its twins type-safe, so it is enough that they validate:
 *
 * <ul>
 *   <li>before any call that leaves twins, unless {@code jdk.table} calls it bounded, and before a
 *       twin's result or throwable goes back to such code;
 *   <li>before a class initialiser, an outside effect, or a write to an untracked field;
 *   <li>before a large array is made;
 *   <li>every so many turns of its loops, and at one call in each cycle of calls;
 *   <li>at the commit, and before a throwable reaches the caller.
 * </ul>
 *
 * <p>Twins call {@link OptimisticTx#validate} for most of that, and this class for the rest.
 */
public final class Sandbox {
  /** A twin validates when the count of its backward jumps has none of these bits. */
  public static final int TURNS_MASK = 1023;

  /** An array up to this long is made unchecked. */
  public static final int SMALL_ARRAY = 256;

  private static final int TURNS_IN_ALL = 1 << 16;

  private Sandbox() {}

  /** Before a method with loops returns, since short loops that call each other multiply. */
  @ForceInline
  public static void afterTurns(int turns, OptimisticTx tx) {
    if (turns != 0 && (tx.turnsLeft -= turns & TURNS_MASK) < 0) {
      tx.turnsLeft = TURNS_IN_ALL;
      tx.validate();
    }
  }

  /** For an object with a finalizer, which would see whatever was written to it. */
  public static void stopTearing(OptimisticTx tx) {
    tx.stopTearing();
  }

  /**
   * Before untracked code or an untracked field gets a value. It may keep a new object that it can
   * reach, and writes to those are not checked, so from then on the attempt must not be torn.
   */
  public static void handOver(@Nullable Object value, Tx running) {
    OptimisticTx tx = (OptimisticTx) running;
    tx.validate();
    // With no lock, a new object gets into older ones only by a write with an entry in the log.
    if (!tx.holdsLock() && tx.fresh.size != 0 && (tx.undo.end != 0 || reachesNew(value, tx))) {
      tx.stopTearing();
    }
  }

  private static boolean reachesNew(@Nullable Object value, OptimisticTx tx) {
    if (value == null || !value.getClass().isHidden()) {
      return value != null && tx.fresh.madeSince(value, 0);
    }
    // A lambda is in no list, but what it has captured may be.
    for (long captured : ObjectGraph.referencesOf(value)) {
      Object part = Memory.getReference(value, captured);
      if (part != null && (part.getClass().isHidden() || tx.fresh.madeSince(part, 0))) {
        return true;
      }
    }
    return false;
  }
}
