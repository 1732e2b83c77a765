package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.UndoAction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a thread's map of thread-locals. Only that thread sees it, so they are made in place.
 */
final class ThreadLocals {
  private static final Class<?> MAP =
      Trusted.load("java/lang/ThreadLocal$ThreadLocalMap", Object.class);
  private static final Class<?> ENTRY =
      Trusted.load("java/lang/ThreadLocal$ThreadLocalMap$Entry", Object.class);
  private static final long VALUE = Trusted.UNSAFE.objectFieldOffset(ENTRY, "value");
  private static final MethodHandle GET_ENTRY = erased(MAP, "getEntry", ENTRY, ThreadLocal.class);
  private static final MethodHandle SET =
      erased(MAP, "set", void.class, ThreadLocal.class, Object.class);
  private static final MethodHandle REMOVE = erased(MAP, "remove", void.class, ThreadLocal.class);
  private static final MethodHandle GET_MAP =
      erased(ThreadLocal.class, "getMap", MAP, Thread.class);
  private static final MethodHandle CREATE_MAP =
      erased(ThreadLocal.class, "createMap", void.class, Thread.class, Object.class);

  private ThreadLocals() {}

  static void set(Object map, Object local, @Nullable Object value, Tx tx) throws Throwable {
    save(map, local, tx);
    SET.invokeExact(map, local, value);
  }

  static void remove(Object map, Object local, Tx tx) throws Throwable {
    save(map, local, tx);
    REMOVE.invokeExact(map, local);
  }

  static void createMap(Object local, Object thread, @Nullable Object value, Tx tx)
      throws Throwable {
    CREATE_MAP.invokeExact(local, thread, value);
    tx.onUndo(local, new Restore((Object) GET_MAP.invokeExact(local, thread), local, false, null));
  }

  private static void save(Object map, Object local, Tx tx) throws Throwable {
    Object entry = (Object) GET_ENTRY.invokeExact(map, local);
    tx.onUndo(
        local,
        new Restore(
            map,
            local,
            entry != null,
            entry == null ? null : Trusted.UNSAFE.getReference(entry, VALUE)));
  }

  private static MethodHandle erased(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    MethodHandle handle =
        Trusted.findVirtual(owner, name, MethodType.methodType(result, parameters));
    return handle.asType(handle.type().erase());
  }

  private record Restore(Object map, Object local, boolean wasSet, @Nullable Object value)
      implements UndoAction {
    @Override
    public void undo(boolean restart) {
      try {
        if (wasSet) {
          SET.invokeExact(map, local, value);
        } else {
          REMOVE.invokeExact(map, local);
        }
      } catch (Throwable thrown) {
        throw Errors.rethrow(thrown);
      }
    }
  }
}
