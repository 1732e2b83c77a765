package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.UndoAction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a thread's map of thread-locals. Only that thread sees it, so they are made in place.
 *
 * <p>Only that thread may undo them, too, though another finishes a rollback for which it had no
 * stack. So a change first makes sure of that stack: a rollback starts nearer to the stack's base.
 */
final class ThreadLocals {
  private static final Class<?> MAP = ThreadLocalTables.MAP;
  private static final MethodHandle SET =
      erased(MAP, "set", void.class, ThreadLocal.class, Object.class);
  private static final MethodHandle GET_MAP =
      erased(ThreadLocal.class, "getMap", MAP, Thread.class);
  private static final MethodHandle CREATE_MAP =
      erased(ThreadLocal.class, "createMap", void.class, Thread.class, Object.class);

  private ThreadLocals() {}

  static void set(Object map, Object local, @Nullable Object value, Tx tx) throws Throwable {
    save(map, local, tx);
    SET.invokeExact(map, local, value);
  }

  /** It leaves the entry whole, so that a rollback need not make one. */
  static void remove(Object map, Object local, Tx tx) {
    if (ThreadLocalTables.entry(map, local) != null) {
      save(map, local, tx);
      ThreadLocalTables.replace(map, local, null, null);
    }
  }

  static void createMap(Object local, Object thread, @Nullable Object value, Tx tx)
      throws Throwable {
    // The JDK makes no empty map. This one's entry is dropped at once, and no one can ask for it.
    Object spare =
        local instanceof InheritableThreadLocal
            ? new InheritableThreadLocal<>()
            : new ThreadLocal<>();
    CREATE_MAP.invokeExact(spare, thread, (Object) null);
    Object map = (Object) GET_MAP.invokeExact(spare, thread);
    ThreadLocalTables.replace(map, spare, null, null);
    set(map, local, value, tx);
  }

  private static void save(Object map, Object local, Tx tx) {
    StackRoom.forWaiting();
    Object entry = ThreadLocalTables.entry(map, local);
    Object value = entry == null ? null : ThreadLocalTables.value(entry);
    tx.onUndo(local, new Restore(Thread.currentThread(), map, local, entry, value));
  }

  private static MethodHandle erased(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    MethodHandle handle =
        Trusted.findVirtual(owner, name, MethodType.methodType(result, parameters));
    return handle.asType(handle.type().erase());
  }

  private record Restore(
      Thread owner, Object map, Object local, @Nullable Object entry, @Nullable Object value)
      implements UndoAction {
    @Override
    public void undo(boolean restart) {
      if (Thread.currentThread() == owner) {
        ThreadLocalTables.replace(map, local, entry, value);
      } else {
        Log.warn(
            "Thread "
                + owner.getName()
                + " could not finish a rollback, and keeps what it gave a "
                + local.getClass().getName());
      }
    }
  }
}
