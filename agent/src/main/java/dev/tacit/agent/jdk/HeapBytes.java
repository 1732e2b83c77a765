package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import org.jspecify.annotations.Nullable;

/**
 * Primitive memory by offset. A buffered write is known by its element, so an access of another
 * width is put together from the elements that it covers. Memory off the heap is an outside effect.
 */
final class HeapBytes {
  private static final String OFF_HEAP = "memory outside the heap";
  private static final boolean BIG_ENDIAN = Trusted.UNSAFE.isBigEndian();

  private HeapBytes() {}

  static long get(int kind, @Nullable Object base, long offset, Tx tx) {
    if (base == null) {
      tx.effect(OFF_HEAP);
      return getOffHeap(kind, offset);
    }
    if (tx.readsInPlace(base) || hasWidth(base, kind)) {
      return tx.read(base, Location.of(kind, offset));
    }
    int size = 1 << Location.log2Size(kind);
    long bits = 0;
    for (int i = 0; i < size; i++) {
      bits |= (getByte(base, offset + i, tx) & 0xFFL) << shift(i, size);
    }
    return bits;
  }

  static void put(int kind, @Nullable Object base, long offset, long bits, Tx tx) {
    if (base == null) {
      tx.effect(OFF_HEAP);
      putOffHeap(kind, offset, bits);
    } else if (tx.readsInPlace(base) || hasWidth(base, kind)) {
      tx.write(base, Location.of(kind, offset), bits);
    } else {
      int size = 1 << Location.log2Size(kind);
      for (int i = 0; i < size; i++) {
        putByte(base, offset + i, (byte) (bits >>> shift(i, size)), tx);
      }
    }
  }

  static void copyMemory0(
      Object unsafe,
      @Nullable Object source,
      long from,
      @Nullable Object target,
      long to,
      long bytes,
      Tx tx) {
    copySwapMemory0(unsafe, source, from, target, to, bytes, 1, tx);
  }

  static void copySwapMemory0(
      Object unsafe,
      @Nullable Object source,
      long from,
      @Nullable Object target,
      long to,
      long bytes,
      long unit,
      Tx tx) {
    if (source == null || target == null) {
      tx.effect(OFF_HEAP);
      if (unit == 1) {
        Trusted.UNSAFE.copyMemory(source, from, target, to, bytes);
      } else {
        Trusted.UNSAFE.copySwapMemory(source, from, target, to, bytes, unit);
      }
      return;
    }
    // Through a copy, since the two ranges may overlap.
    byte[] seen = new byte[Math.toIntExact(bytes)];
    for (int i = 0; i < seen.length; i++) {
      seen[i] = getByte(source, from + i, tx);
    }
    for (int i = 0; i < seen.length; i++) {
      putByte(target, to + (i ^ (unit - 1)), seen[i], tx);
    }
  }

  static void setMemory0(
      Object unsafe, @Nullable Object base, long offset, long bytes, byte value, Tx tx) {
    if (base == null) {
      tx.effect(OFF_HEAP);
      Trusted.UNSAFE.setMemory(offset, bytes, value);
      return;
    }
    for (long i = 0; i < bytes; i++) {
      putByte(base, offset + i, value, tx);
    }
  }

  private static boolean hasWidth(Object base, int kind) {
    return !base.getClass().isArray()
        || Location.log2Size(Elements.kindOf(base)) == Location.log2Size(kind);
  }

  private static byte getByte(Object array, long offset, Tx tx) {
    int kind = Elements.kindOf(array);
    int size = 1 << Location.log2Size(kind);
    int within = (int) (offset & (size - 1));
    return (byte) (tx.read(array, Location.of(kind, offset - within)) >>> shift(within, size));
  }

  private static void putByte(Object array, long offset, byte value, Tx tx) {
    int kind = Elements.kindOf(array);
    int size = 1 << Location.log2Size(kind);
    int within = (int) (offset & (size - 1));
    long element = Location.of(kind, offset - within);
    long others = size == 1 ? 0 : tx.read(array, element) & ~(0xFFL << shift(within, size));
    tx.write(array, element, others | (value & 0xFFL) << shift(within, size));
  }

  private static int shift(int position, int size) {
    return Byte.SIZE * (BIG_ENDIAN ? size - 1 - position : position);
  }

  private static long getOffHeap(int kind, long address) {
    return switch (Location.log2Size(kind)) {
      case 0 -> Trusted.UNSAFE.getByte(address);
      case 1 -> Trusted.UNSAFE.getShort(address);
      case 2 -> Trusted.UNSAFE.getInt(address);
      default -> Trusted.UNSAFE.getLong(address);
    };
  }

  private static void putOffHeap(int kind, long address, long bits) {
    switch (Location.log2Size(kind)) {
      case 0 -> Trusted.UNSAFE.putByte(address, (byte) bits);
      case 1 -> Trusted.UNSAFE.putShort(address, (short) bits);
      case 2 -> Trusted.UNSAFE.putInt(address, (int) bits);
      default -> Trusted.UNSAFE.putLong(address, bits);
    }
  }
}
