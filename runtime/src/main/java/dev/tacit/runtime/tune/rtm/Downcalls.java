package dev.tacit.runtime.tune.rtm;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * Critical downcalls to the shim. HotSpot's JNI wrappers run VZEROUPPER, which aborts a
 * transaction; these do not. The API came with JDK 22, hence the reflection.
 */
final class Downcalls {
  private static final int FIRST_JDK = 22;

  private Downcalls() {}

  /** A handle that calls any function from int to int; null if this JDK has none. */
  static @Nullable MethodHandle critical() {
    try {
      return Runtime.version().feature() < FIRST_JDK ? null : intToInt();
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  /** Fixes the function that a {@link #critical} handle calls. */
  static MethodHandle bind(MethodHandle downcall, long address) {
    try {
      return downcall.bindTo(
          foreign("MemorySegment").getMethod("ofAddress", long.class).invoke(null, address));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link the RTM shim", e);
    }
  }

  private static MethodHandle intToInt() throws ReflectiveOperationException {
    Class<?> layout = foreign("MemoryLayout");
    Class<?> descriptor = foreign("FunctionDescriptor");
    Class<?> option = foreign("Linker$Option");
    Object anInt = foreign("ValueLayout").getField("JAVA_INT").get(null);
    Object signature =
        descriptor
            .getMethod("of", layout, layout.arrayType())
            .invoke(null, anInt, arrayOf(layout, anInt));
    Object critical = option.getMethod("critical", boolean.class).invoke(null, false);
    Object linker = foreign("Linker").getMethod("nativeLinker").invoke(null);
    Class<?> implementation = Class.forName("jdk.internal.foreign.abi.AbstractLinker");
    return (MethodHandle)
        Unrestricted.method(implementation, "downcallHandle0", descriptor, option.arrayType())
            .invoke(linker, signature, arrayOf(option, critical));
  }

  private static Class<?> foreign(String name) throws ClassNotFoundException {
    return Class.forName("java.lang.foreign.".concat(name));
  }

  private static Object arrayOf(Class<?> type, Object element) {
    Object array = Array.newInstance(type, 1);
    Array.set(array, 0, element);
    return array;
  }
}
