package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** What twins of every engine call for accesses that need no tracking. */
public final class RawBarriers {
  private RawBarriers() {}

  @ForceInline
  public static long get(@Nullable Object target, long location) {
    return Memory.getBits(forRead(target, location), location);
  }

  @ForceInline
  public static @Nullable Object getReference(@Nullable Object target, long location) {
    return Memory.getReference(forRead(target, location), location);
  }

  @ForceInline
  public static void put(@Nullable Object target, long bits, long location) {
    Memory.putBits(forWrite(target, location), location, bits);
  }

  @ForceInline
  public static void putReference(@Nullable Object target, @Nullable Object value, long location) {
    Memory.putReference(forWrite(target, location), location, value);
  }

  @ForceInline
  public static Object allocate(Class<?> type) throws InstantiationException {
    return Memory.U.allocateInstance(type);
  }

  /** Has a new object's final fields stored before the object is published. */
  @ForceInline
  public static void freeze() {
    Memory.U.storeFence();
  }

  /** Starts an instance method's twin, which a null receiver reaches as a plain argument. */
  @ForceInline
  public static Object receiver(@Nullable Object receiver, String method) {
    if (receiver == null) {
      throw nullReceiver(method);
    }
    return receiver;
  }

  /** A box as a number, for a lambda that unboxes and widens its argument. */
  public static Object asNumber(Object box) {
    return box instanceof Character letter ? (Object) (int) letter : box;
  }

  private static NullPointerException nullReceiver(String method) {
    NullPointerException error =
        new NullPointerException("Cannot invoke \"" + method + "\" on null");
    StackTraces.restore(error);
    StackTraceElement[] frames = error.getStackTrace();
    error.setStackTrace(
        java.util.Arrays.copyOfRange(frames, Math.min(1, frames.length), frames.length));
    return error;
  }

  @ForceInline
  public static Object forRead(@Nullable Object target, long location) {
    if (target == null) {
      throw nullAccess("read", location);
    }
    return target;
  }

  @ForceInline
  public static Object forWrite(@Nullable Object target, long location) {
    if (target == null) {
      throw nullAccess("assign", location);
    }
    return target;
  }

  private static NullPointerException nullAccess(String verb, long location) {
    String field = Location.describe(null, location);
    return new NullPointerException(
        "Cannot "
            + verb
            + " field \""
            + field.substring(field.lastIndexOf('.') + 1)
            + "\" of null");
  }
}
