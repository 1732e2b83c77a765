package dev.tacit.runtime.core.sync;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** What the engine needs to know of threads, on JDKs with and without virtual ones. */
public final class ThreadKinds {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long ID = U.objectFieldOffset(Thread.class, "tid");
  private static final Class<?> VIRTUAL = virtualThreadClass();
  static final boolean HAS_VIRTUAL = VIRTUAL != Void.class;

  private ThreadKinds() {}

  @ForceInline
  public static long id(Thread thread) {
    // The field, because getId() can be overridden.
    return U.getLong(thread, ID);
  }

  @ForceInline
  public static boolean isVirtual(Thread thread) {
    return HAS_VIRTUAL && VIRTUAL.isInstance(thread);
  }

  static @Nullable Thread platformThread(long id) {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[2 * root.activeCount() + 1];
    for (int i = root.enumerate(threads) - 1; i >= 0; i--) {
      if (id(threads[i]) == id) {
        return threads[i];
      }
    }
    return null;
  }

  /**
   * What a carrier would run for a virtual thread that is ready but has none; otherwise null. Any
   * platform thread may run it. It claims the thread by a CAS, so the scheduler's own copy of the
   * task then does nothing, or serves the thread's next turn.
   */
  static @Nullable Runnable awaitedTurn(Thread thread) {
    return isVirtual(thread)
            && thread.getState() == Thread.State.RUNNABLE
            && field(thread, "carrierThread") == null
        ? (Runnable) field(thread, "runContinuation")
        : null;
  }

  /** The platform thread that the thread runs on, if any. */
  static @Nullable Thread carrier(Thread thread) {
    return isVirtual(thread) ? (Thread) field(thread, "carrierThread") : thread;
  }

  private static @Nullable Object field(Thread virtual, String name) {
    try {
      return U.getReferenceVolatile(virtual, U.objectFieldOffset(virtual.getClass(), name));
    } catch (InternalError noSuchField) {
      return null;
    }
  }

  private static Class<?> virtualThreadClass() {
    Class<?> type = Class.forName(Object.class.getModule(), "java.lang.BaseVirtualThread");
    return type == null ? Void.class : type;
  }
}
