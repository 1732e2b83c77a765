package dev.tacit.runtime.core.log;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A place in an object, packed in a long so that it is one constant in a twin: the byte offset, the
 * kind of value, whether it is volatile, and the number of the field's name. The top two bits are
 * left to {@link UndoLog}.
 */
public final class Location {
  public static final int BOOLEAN = 0;
  public static final int BYTE = 1;
  public static final int CHAR = 2;
  public static final int SHORT = 3;
  public static final int INT = 4;
  public static final int FLOAT = 5;
  public static final int LONG = 6;
  public static final int DOUBLE = 7;
  public static final int REFERENCE = 8;

  public static final long VOLATILE = 1L << 40;

  private static final int KIND_SHIFT = 36;
  private static final int NAME_SHIFT = 41;
  private static final int MAX_NAMES = 1 << 21;
  private static final long OFFSET_MASK = (1L << KIND_SHIFT) - 1;
  private static final String DESCRIPTORS = "ZBCSIFJD";

  private static final List<String> NAMES = new ArrayList<>(List.of("?"));
  private static final Map<String, Integer> NAME_NUMBERS = new HashMap<>();

  private Location() {}

  @ForceInline
  public static long of(int kind, long offset) {
    return (long) kind << KIND_SHIFT | offset;
  }

  /** A field's location. The name, as {@code com.acme.Bank.total}, is for messages and metrics. */
  public static synchronized long ofField(int kind, long offset, boolean isVolatile, String name) {
    Integer number = NAME_NUMBERS.get(name);
    if (number == null) {
      number = NAMES.size() < MAX_NAMES ? NAMES.size() : 0;
      if (number != 0) {
        NAMES.add(name);
        NAME_NUMBERS.put(name, number);
      }
    }
    return of(kind, offset) | (isVolatile ? VOLATILE : 0) | (long) number << NAME_SHIFT;
  }

  /** The kind of value that a type descriptor starting with this letter names. */
  public static int kindOf(char descriptor) {
    int kind = DESCRIPTORS.indexOf(descriptor);
    return kind < 0 ? REFERENCE : kind;
  }

  @ForceInline
  public static int kind(long location) {
    return (int) (location >>> KIND_SHIFT) & 15;
  }

  static long withKind(long location, int kind) {
    return (location & ~of(15, 0)) | of(kind, 0);
  }

  @ForceInline
  public static long offset(long location) {
    return location & OFFSET_MASK;
  }

  /** The size of a primitive kind, as a power of two. */
  @ForceInline
  public static int log2Size(int kind) {
    return kind >>> 1;
  }

  /** One of 64 bits, for the filters that save searching a log. */
  @ForceInline
  public static long filterBit(long location) {
    return 1L << filterIndex(location);
  }

  @ForceInline
  public static int filterIndex(long location) {
    return ((int) location * 0x9E3779B1) >>> 26;
  }

  /** Names the field, or for an element the array's type. */
  public static synchronized String describe(@Nullable Object target, long location) {
    int number = (int) (location >>> NAME_SHIFT);
    return number == 0 && target != null ? target.getClass().getTypeName() : NAMES.get(number);
  }
}
