package dev.tacit.runtime.core.log;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Unchecked access to a {@link Location}. Primitives travel as the bits of a long. A location is a
 * constant in compiled code, so each switch folds to one load or store.
 */
public final class Memory {
  public static final Unsafe U = Unsafe.getUnsafe();

  private Memory() {}

  @ForceInline
  public static long getBits(Object target, long location) {
    long offset = Location.offset(location);
    long bits =
        switch (Location.kind(location)) {
          case Location.BOOLEAN -> U.getBoolean(target, offset) ? 1 : 0;
          case Location.BYTE -> U.getByte(target, offset);
          case Location.CHAR -> U.getChar(target, offset);
          case Location.SHORT -> U.getShort(target, offset);
          case Location.INT -> U.getInt(target, offset);
          case Location.FLOAT -> Float.floatToRawIntBits(U.getFloat(target, offset));
          case Location.LONG -> U.getLong(target, offset);
          default -> Double.doubleToRawLongBits(U.getDouble(target, offset));
        };
    afterLoad(location);
    return bits;
  }

  @ForceInline
  public static @Nullable Object getReference(Object target, long location) {
    Object value = U.getReference(target, Location.offset(location));
    afterLoad(location);
    return value;
  }

  @ForceInline
  public static void putBits(Object target, long location, long bits) {
    long offset = Location.offset(location);
    beforeStore(location);
    switch (Location.kind(location)) {
      case Location.BOOLEAN -> U.putBoolean(target, offset, (bits & 1) != 0);
      case Location.BYTE -> U.putByte(target, offset, (byte) bits);
      case Location.CHAR -> U.putChar(target, offset, (char) bits);
      case Location.SHORT -> U.putShort(target, offset, (short) bits);
      case Location.INT -> U.putInt(target, offset, (int) bits);
      case Location.FLOAT -> U.putFloat(target, offset, Float.intBitsToFloat((int) bits));
      case Location.LONG -> U.putLong(target, offset, bits);
      default -> U.putDouble(target, offset, Double.longBitsToDouble(bits));
    }
    afterStore(location);
  }

  @ForceInline
  public static void putReference(Object target, long location, @Nullable Object value) {
    beforeStore(location);
    U.putReference(target, Location.offset(location), value);
    afterStore(location);
  }

  /** Stores the reference or the bits, as the location's kind asks. */
  public static void put(Object target, long location, @Nullable Object reference, long bits) {
    if (Location.kind(location) == Location.REFERENCE) {
      putReference(target, location, reference);
    } else {
      putBits(target, location, bits);
    }
  }

  /** Tells whether the location still holds the reference or the bits. */
  public static boolean holds(Object target, long location, @Nullable Object reference, long bits) {
    return Location.kind(location) == Location.REFERENCE
        ? getReference(target, location) == reference
        : getBits(target, location) == bits;
  }

  /** What a load would return after these bits were stored. */
  @ForceInline
  public static long narrow(long location, long bits) {
    return switch (Location.kind(location)) {
      case Location.BOOLEAN -> bits & 1;
      case Location.BYTE -> (byte) bits;
      case Location.CHAR -> (char) bits;
      case Location.SHORT -> (short) bits;
      case Location.INT, Location.FLOAT -> (int) bits;
      default -> bits;
    };
  }

  // A volatile access is the plain one between the fences that the JMM cookbook gives for it.

  @ForceInline
  private static void afterLoad(long location) {
    if ((location & Location.VOLATILE) != 0) {
      U.loadFence();
    }
  }

  @ForceInline
  private static void beforeStore(long location) {
    if ((location & Location.VOLATILE) != 0) {
      U.storeFence();
    }
  }

  @ForceInline
  private static void afterStore(long location) {
    if ((location & Location.VOLATILE) != 0) {
      U.fullFence();
    }
  }
}
