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
    if (isVolatile(location)) {
      return getVolatile(target, offset, Location.kind(location));
    }
    return switch (Location.kind(location)) {
      case Location.BOOLEAN -> U.getBoolean(target, offset) ? 1 : 0;
      case Location.BYTE -> U.getByte(target, offset);
      case Location.CHAR -> U.getChar(target, offset);
      case Location.SHORT -> U.getShort(target, offset);
      case Location.INT -> U.getInt(target, offset);
      case Location.FLOAT -> Float.floatToRawIntBits(U.getFloat(target, offset));
      case Location.LONG -> U.getLong(target, offset);
      default -> Double.doubleToRawLongBits(U.getDouble(target, offset));
    };
  }

  @ForceInline
  public static @Nullable Object getReference(Object target, long location) {
    long offset = Location.offset(location);
    return isVolatile(location)
        ? U.getReferenceVolatile(target, offset)
        : U.getReference(target, offset);
  }

  @ForceInline
  public static void putBits(Object target, long location, long bits) {
    long offset = Location.offset(location);
    if (isVolatile(location)) {
      putVolatile(target, offset, Location.kind(location), bits);
      return;
    }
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
  }

  @ForceInline
  public static void putReference(Object target, long location, @Nullable Object value) {
    if (isVolatile(location)) {
      U.putReferenceVolatile(target, Location.offset(location), value);
    } else {
      U.putReference(target, Location.offset(location), value);
    }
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

  /**
   * Such a location gets a real volatile access. A plain load with a fence behind it could overtake
   * an earlier volatile store that the JIT has compiled to Arm's store-release (JDK-8179954).
   */
  @ForceInline
  private static boolean isVolatile(long location) {
    return (location & Location.VOLATILE) != 0;
  }

  @ForceInline
  private static long getVolatile(Object target, long offset, int kind) {
    return switch (kind) {
      case Location.BOOLEAN -> U.getBooleanVolatile(target, offset) ? 1 : 0;
      case Location.BYTE -> U.getByteVolatile(target, offset);
      case Location.CHAR -> U.getCharVolatile(target, offset);
      case Location.SHORT -> U.getShortVolatile(target, offset);
      case Location.INT -> U.getIntVolatile(target, offset);
      case Location.FLOAT -> Float.floatToRawIntBits(U.getFloatVolatile(target, offset));
      case Location.LONG -> U.getLongVolatile(target, offset);
      default -> Double.doubleToRawLongBits(U.getDoubleVolatile(target, offset));
    };
  }

  @ForceInline
  private static void putVolatile(Object target, long offset, int kind, long bits) {
    switch (kind) {
      case Location.BOOLEAN -> U.putBooleanVolatile(target, offset, (bits & 1) != 0);
      case Location.BYTE -> U.putByteVolatile(target, offset, (byte) bits);
      case Location.CHAR -> U.putCharVolatile(target, offset, (char) bits);
      case Location.SHORT -> U.putShortVolatile(target, offset, (short) bits);
      case Location.INT -> U.putIntVolatile(target, offset, (int) bits);
      case Location.FLOAT -> U.putFloatVolatile(target, offset, Float.intBitsToFloat((int) bits));
      case Location.LONG -> U.putLongVolatile(target, offset, bits);
      default -> U.putDoubleVolatile(target, offset, Double.longBitsToDouble(bits));
    }
  }
}
