package dev.tacit.agent.jdk;

import dev.tacit.runtime.core.log.Location;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Conversions between boxed primitives. A reference that is no such box passes unchanged. */
final class Boxes {
  /** Each widens to those after it. */
  private static final List<Class<?>> NUMBERS =
      List.of(byte.class, short.class, int.class, long.class, float.class, double.class);

  private static final Map<Class<?>, Class<?>> PRIMITIVES =
      Map.of(
          Boolean.class, boolean.class,
          Character.class, char.class,
          Byte.class, byte.class,
          Short.class, short.class,
          Integer.class, int.class,
          Long.class, long.class,
          Float.class, float.class,
          Double.class, double.class);

  private Boxes() {}

  /** Tells whether reflection accepts the value for a variable of this type. */
  static boolean fits(@Nullable Object value, Class<?> type) {
    if (!type.isPrimitive()) {
      return value == null || type.isInstance(value);
    }
    Class<?> primitive = value == null ? null : PRIMITIVES.get(value.getClass());
    return primitive != null && widens(primitive, type);
  }

  /** Tells whether both are primitive, and the first is the second or widens to it (JLS 5.1.2). */
  static boolean widens(Class<?> from, Class<?> to) {
    int rank = NUMBERS.indexOf(from == char.class ? int.class : from);
    return (from == to && from.isPrimitive()) || (rank >= 0 && rank <= NUMBERS.indexOf(to));
  }

  /** A value that fits the type, as the JVM computes with it: nothing is narrower than an int. */
  static @Nullable Object basic(@Nullable Object value, Class<?> type) {
    if (value == null || !type.isPrimitive()) {
      return value;
    }
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    Number number = value instanceof Character letter ? (Number) (int) letter : (Number) value;
    if (type == long.class) {
      return number.longValue();
    } else if (type == float.class) {
      return number.floatValue();
    } else if (type == double.class) {
      return number.doubleValue();
    }
    return number.intValue();
  }

  /** A basic value in the box of its own type. */
  static @Nullable Object natural(@Nullable Object basic, Class<?> type) {
    if (!(basic instanceof Integer number)) {
      return basic;
    } else if (type == boolean.class) {
      return (number & 1) != 0;
    } else if (type == char.class) {
      return (char) number.intValue();
    } else if (type == byte.class) {
      return number.byteValue();
    } else if (type == short.class) {
      return number.shortValue();
    }
    return basic;
  }

  /** The basic value of the bits that a barrier gave. */
  static Object fromBits(long bits, int kind) {
    return switch (kind) {
      case Location.LONG -> (Object) bits;
      case Location.FLOAT -> (Object) Float.intBitsToFloat((int) bits);
      case Location.DOUBLE -> (Object) Double.longBitsToDouble(bits);
      default -> (Object) (int) bits;
    };
  }

  /** The bits that a barrier takes for a basic value. */
  static long toBits(@Nullable Object basic) {
    if (basic instanceof Float number) {
      return Float.floatToRawIntBits(number);
    }
    return basic instanceof Double number
        ? Double.doubleToRawLongBits(number)
        : ((Number) Objects.requireNonNull(basic)).longValue();
  }
}
