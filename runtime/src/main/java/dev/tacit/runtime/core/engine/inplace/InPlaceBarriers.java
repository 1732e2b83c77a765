package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.engine.RawBarriers;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * What in-place twins call to write. They read directly. Each array store first loads the old
 * element, which raises the same exceptions as the store would.
 */
public final class InPlaceBarriers {
  private InPlaceBarriers() {}

  @ForceInline
  public static void put(@Nullable Object target, long bits, long location) {
    InPlaceTx.TX.write(RawBarriers.forWrite(target, location), location, bits);
  }

  @ForceInline
  public static void putReference(@Nullable Object target, @Nullable Object value, long location) {
    InPlaceTx.TX.writeReference(RawBarriers.forWrite(target, location), location, value);
  }

  /** One instruction serves both byte and boolean arrays. */
  @ForceInline
  public static void store(Object array, int index, int value) {
    if (array instanceof boolean[] flags) {
      save(flags, Location.BOOLEAN, index, flags[index] ? 1 : 0);
      flags[index] = (value & 1) != 0;
    } else {
      byte[] bytes = (byte[]) array;
      save(bytes, Location.BYTE, index, bytes[index]);
      bytes[index] = (byte) value;
    }
  }

  @ForceInline
  public static void store(char[] array, int index, int value) {
    save(array, Location.CHAR, index, array[index]);
    array[index] = (char) value;
  }

  @ForceInline
  public static void store(short[] array, int index, int value) {
    save(array, Location.SHORT, index, array[index]);
    array[index] = (short) value;
  }

  @ForceInline
  public static void store(int[] array, int index, int value) {
    save(array, Location.INT, index, array[index]);
    array[index] = value;
  }

  @ForceInline
  public static void store(float[] array, int index, float value) {
    save(array, Location.FLOAT, index, Float.floatToRawIntBits(array[index]));
    array[index] = value;
  }

  @ForceInline
  public static void store(long[] array, int index, long value) {
    save(array, Location.LONG, index, array[index]);
    array[index] = value;
  }

  @ForceInline
  public static void store(double[] array, int index, double value) {
    save(array, Location.DOUBLE, index, Double.doubleToRawLongBits(array[index]));
    array[index] = value;
  }

  @ForceInline
  public static void store(@Nullable Object[] array, int index, @Nullable Object value) {
    InPlaceTx.saveReference(array, Elements.at(Location.REFERENCE, index), array[index]);
    array[index] = value;
  }

  /** Before the application takes a monitor. */
  public static void enterBlock(Object monitor) {
    InPlaceTx.TX.enterBlock(Objects.requireNonNull(monitor));
  }

  /** Before the application gives a monitor back. */
  public static void exitBlock() {
    InPlaceTx.TX.exitBlock();
  }

  @ForceInline
  private static void save(Object array, int kind, int index, long oldBits) {
    InPlaceTx.saveBits(array, Elements.at(kind, index), oldBits);
  }
}
