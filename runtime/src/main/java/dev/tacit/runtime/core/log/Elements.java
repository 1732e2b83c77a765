package dev.tacit.runtime.core.log;

import java.lang.reflect.Array;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;

/** The locations of array elements. Callers check the bounds. */
public final class Elements {
  private static final Class<?>[] TYPES = {
    boolean[].class,
    byte[].class,
    char[].class,
    short[].class,
    int[].class,
    float[].class,
    long[].class,
    double[].class,
    Object[].class
  };

  @Stable private static final long[] BASES = bases();

  private static final int REFERENCE_SHIFT =
      Integer.numberOfTrailingZeros(Memory.U.arrayIndexScale(Object[].class));

  private Elements() {}

  @ForceInline
  public static long at(int kind, int index) {
    int shift = kind == Location.REFERENCE ? REFERENCE_SHIFT : Location.log2Size(kind);
    return Location.of(kind, BASES[kind] + ((long) index << shift));
  }

  @ForceInline
  static long referenceOffset(int index) {
    return BASES[Location.REFERENCE] + ((long) index << REFERENCE_SHIFT);
  }

  @ForceInline
  static long longOffset(int index) {
    return BASES[Location.LONG] + (long) index * Long.BYTES;
  }

  public static int kindOf(Object array) {
    if (array instanceof Object[]) {
      return Location.REFERENCE;
    }
    int kind = 0;
    while (TYPES[kind] != array.getClass()) {
      kind++;
    }
    return kind;
  }

  /** Copies part of an array, with no barriers. */
  static Object copy(Object array, int from, int length) {
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, from, copy, 0, length);
    return copy;
  }

  private static long[] bases() {
    long[] bases = new long[TYPES.length];
    try {
      // By reflection, because the result is an int on JDK 17 and a long on JDK 25.
      java.lang.reflect.Method base = Unsafe.class.getMethod("arrayBaseOffset", Class.class);
      for (int kind = 0; kind < bases.length; kind++) {
        bases[kind] = ((Number) base.invoke(Memory.U, TYPES[kind])).longValue();
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This JDK does not tell its array layout", e);
    }
    return bases;
  }
}
