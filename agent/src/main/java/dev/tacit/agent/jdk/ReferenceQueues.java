package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.UndoAction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/** {@code ReferenceQueue.poll}, by which a {@code WeakHashMap} finds its stale entries. */
final class ReferenceQueues {
  private static final long QUEUE = Trusted.UNSAFE.objectFieldOffset(Reference.class, "queue");
  private static final MethodHandle POLL = special(ReferenceQueue.class, "poll", Reference.class);
  private static final MethodHandle ENQUEUE = special(Reference.class, "enqueue", boolean.class);

  private ReferenceQueues() {}

  static @Nullable Object poll(Object queue, Tx tx) throws Throwable {
    Reference<?> taken = (Reference<?>) POLL.invokeExact((ReferenceQueue<?>) queue);
    if (taken != null) {
      tx.onUndo(queue, new Requeue(queue, taken));
    }
    return taken;
  }

  /** The class's own method: an override has had its turn already, or is none of our business. */
  private static MethodHandle special(Class<?> owner, String name, Class<?> result) {
    try {
      return Trusted.LOOKUP.findSpecial(owner, name, MethodType.methodType(result), owner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link " + owner.getName() + "." + name, e);
    }
  }

  private record Requeue(Object queue, Reference<?> taken) implements UndoAction {
    @Override
    public void undo(boolean restart) {
      Trusted.UNSAFE.putReferenceVolatile(taken, QUEUE, queue);
      try {
        boolean unused = (boolean) ENQUEUE.invokeExact(taken);
      } catch (Throwable thrown) {
        throw Errors.rethrow(thrown);
      }
    }
  }
}
