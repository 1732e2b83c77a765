package dev.tacit.runtime.core.log;

import java.lang.ref.SoftReference;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Tells when the last garbage collection was, from the field that HotSpot sets for soft references.
 * A weak reference would not do: once promoted itself, it outlives every young collection.
 */
public final class CollectionClock {
  private static final long UNKNOWN = -1;
  private static final long CLOCK = offset();

  private CollectionClock() {}

  /** A value that changes with each collection. A stale one only delays the caller's reaction. */
  @ForceInline
  public static long read() {
    return CLOCK == UNKNOWN ? 0 : Memory.U.getLongOpaque(SoftReference.class, CLOCK);
  }

  private static long offset() {
    try {
      return Memory.U.objectFieldOffset(SoftReference.class, "clock");
    } catch (InternalError noSuchField) {
      return UNKNOWN;
    }
  }
}
