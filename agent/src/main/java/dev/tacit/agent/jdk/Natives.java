package dev.tacit.agent.jdk;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.ArrayCopies;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.reflect.Array;
import java.util.Objects;

/** Small intrinsics. Each takes the original's erased arguments, then the transaction. */
final class Natives {
  private Natives() {}

  static void arraycopy(Object source, int from, Object target, int to, int length, Tx tx) {
    ArrayCopies.copy(source, from, target, to, length, tx);
  }

  static Object multiNewArray(Object component, Object lengths, Tx tx) {
    int[] seen = (int[]) Objects.requireNonNull(ArrayCopies.snapshot(lengths, tx));
    Object array = Array.newInstance((Class<?>) component, seen);
    CommonBarriers.madeNested(array, seen.length, tx);
    return array;
  }

  /** A transaction covers its own thread, so a parallel stream runs there. */
  static boolean isParallel(Object stream, Tx tx) {
    return false;
  }

  static int getCommonPoolParallelism(Tx tx) {
    return 1;
  }

  static void wait(Object monitor, Tx tx) {
    throw Errors.of(
        tx.ownerName()
            + " calls Object.wait, which would stop every transaction. Use Tacit.retry()");
  }

  static void wait(Object monitor, long millis, Tx tx) {
    wait(monitor, tx);
  }

  static void wait(Object monitor, long millis, int nanos, Tx tx) {
    wait(monitor, tx);
  }
}
