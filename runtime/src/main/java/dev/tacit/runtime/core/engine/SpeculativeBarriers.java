package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Barriers that pass each access on to the transaction. A twin knows its transaction's class, so
 * the JIT binds these calls to the one engine.
 */
public final class SpeculativeBarriers {
  private SpeculativeBarriers() {}

  @ForceInline
  public static long get(@Nullable Object target, long location, Tx tx) {
    return tx.read(RawBarriers.forRead(target, location), location);
  }

  @ForceInline
  public static @Nullable Object getReference(@Nullable Object target, long location, Tx tx) {
    return tx.readReference(RawBarriers.forRead(target, location), location);
  }

  @ForceInline
  public static void put(@Nullable Object target, long bits, long location, Tx tx) {
    tx.write(RawBarriers.forWrite(target, location), location, bits);
  }

  @ForceInline
  public static void putReference(
      @Nullable Object target, @Nullable Object value, long location, Tx tx) {
    tx.writeReference(RawBarriers.forWrite(target, location), location, value);
  }

  /** One instruction serves both byte and boolean arrays. */
  @ForceInline
  public static int load(Object array, int index, Tx tx) {
    return array instanceof boolean[] flags
        ? (int) tx.read(flags, at(Location.BOOLEAN, index, flags.length))
        : (int) tx.read(array, at(Location.BYTE, index, ((byte[]) array).length));
  }

  @ForceInline
  public static int load(char[] array, int index, Tx tx) {
    return (int) tx.read(array, at(Location.CHAR, index, array.length));
  }

  @ForceInline
  public static int load(short[] array, int index, Tx tx) {
    return (int) tx.read(array, at(Location.SHORT, index, array.length));
  }

  @ForceInline
  public static int load(int[] array, int index, Tx tx) {
    return (int) tx.read(array, at(Location.INT, index, array.length));
  }

  @ForceInline
  public static float load(float[] array, int index, Tx tx) {
    return Float.intBitsToFloat((int) tx.read(array, at(Location.FLOAT, index, array.length)));
  }

  @ForceInline
  public static long load(long[] array, int index, Tx tx) {
    return tx.read(array, at(Location.LONG, index, array.length));
  }

  @ForceInline
  public static double load(double[] array, int index, Tx tx) {
    return Double.longBitsToDouble(tx.read(array, at(Location.DOUBLE, index, array.length)));
  }

  @ForceInline
  public static @Nullable Object load(Object[] array, int index, Tx tx) {
    return tx.readReference(array, at(Location.REFERENCE, index, array.length));
  }

  @ForceInline
  public static void store(Object array, int index, int value, Tx tx) {
    if (array instanceof boolean[] flags) {
      tx.write(flags, at(Location.BOOLEAN, index, flags.length), value);
    } else {
      tx.write(array, at(Location.BYTE, index, ((byte[]) array).length), value);
    }
  }

  @ForceInline
  public static void store(char[] array, int index, int value, Tx tx) {
    tx.write(array, at(Location.CHAR, index, array.length), value);
  }

  @ForceInline
  public static void store(short[] array, int index, int value, Tx tx) {
    tx.write(array, at(Location.SHORT, index, array.length), value);
  }

  @ForceInline
  public static void store(int[] array, int index, int value, Tx tx) {
    tx.write(array, at(Location.INT, index, array.length), value);
  }

  @ForceInline
  public static void store(float[] array, int index, float value, Tx tx) {
    tx.write(array, at(Location.FLOAT, index, array.length), Float.floatToRawIntBits(value));
  }

  @ForceInline
  public static void store(long[] array, int index, long value, Tx tx) {
    tx.write(array, at(Location.LONG, index, array.length), value);
  }

  @ForceInline
  public static void store(double[] array, int index, double value, Tx tx) {
    tx.write(array, at(Location.DOUBLE, index, array.length), Double.doubleToRawLongBits(value));
  }

  @ForceInline
  public static void store(Object[] array, int index, @Nullable Object value, Tx tx) {
    long location = at(Location.REFERENCE, index, array.length);
    if (value != null && !array.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException(value.getClass().getName());
    }
    tx.writeReference(array, location, value);
  }

  @ForceInline
  private static long at(int kind, int index, int length) {
    if (index < 0 || index >= length) {
      throw outOfBounds(index, length);
    }
    return Elements.at(kind, index);
  }

  private static ArrayIndexOutOfBoundsException outOfBounds(int index, int length) {
    return new ArrayIndexOutOfBoundsException(
        "Index " + index + " out of bounds for length " + length);
  }
}
