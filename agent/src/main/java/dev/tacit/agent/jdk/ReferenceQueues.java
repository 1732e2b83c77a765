package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.UndoAction;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/** {@code ReferenceQueue.poll}, by which a {@code WeakHashMap} finds its stale entries. */
final class ReferenceQueues {
  private static final long QUEUE = Trusted.UNSAFE.objectFieldOffset(Reference.class, "queue");

  private ReferenceQueues() {}

  static @Nullable Object poll(Object queue, Tx tx) {
    Reference<?> taken = ((ReferenceQueue<?>) queue).poll();
    if (taken != null) {
      tx.onUndo(queue, new Requeue(queue, taken));
    }
    return taken;
  }

  private record Requeue(Object queue, Reference<?> taken) implements UndoAction {
    @Override
    public void undo(boolean restart) {
      Trusted.UNSAFE.putReferenceVolatile(taken, QUEUE, queue);
      taken.enqueue();
    }
  }
}
