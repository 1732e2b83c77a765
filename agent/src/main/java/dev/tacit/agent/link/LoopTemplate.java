package dev.tacit.agent.link;

import dev.tacit.runtime.core.call.Batch;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * The inner loop of a {@link Batch}. This class itself never runs: each site gets a hidden copy for
 * each flavour, whose class data is the handle of one iteration.
 */
final class LoopTemplate {
  private static final MethodHandle ITERATION = iteration();

  private LoopTemplate() {}

  static @Nullable Object inPlace(Object action, Object state, int unused) throws Throwable {
    Batch batch = (Batch) state;
    @Nullable Object[] items = batch.items;
    int end = batch.end;
    int index = batch.next;
    batch.beginInPlace();
    Object nothing;
    do {
      nothing = (Object) ITERATION.invokeExact(action, items == null ? null : items[index], index);
    } while (++index < end && batch.continueInPlace(index));
    batch.reached = index;
    return nothing;
  }

  static @Nullable Object speculative(Object action, Object state, int unused, Tx running)
      throws Throwable {
    SpeculativeTx tx = (SpeculativeTx) running;
    Batch batch = (Batch) state;
    @Nullable Object[] items = batch.items;
    int end = batch.end;
    int first = batch.next;
    int index = first;
    batch.beginSpeculating(tx);
    Object nothing = null;
    do {
      long scope = index == first ? 0 : tx.openIteration();
      try {
        nothing =
            (Object)
                ITERATION.invokeExact(action, items == null ? null : items[index], index, running);
        // Untracked code may have swallowed a restart.
        tx.checkCommittable();
      } catch (Throwable thrown) {
        if (index == first || !batch.drop(scope, thrown, tx)) {
          throw thrown;
        }
        break;
      }
      tx.closeScope(scope);
    } while (++index < end && batch.continueSpeculating(index, tx));
    batch.reached = index;
    return nothing;
  }

  private static MethodHandle iteration() {
    try {
      return MethodHandles.classData(
          MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, MethodHandle.class);
    } catch (IllegalAccessException e) {
      throw new LinkageError("A loop cannot read its own class data", e);
    }
  }
}
