package dev.tacit.runtime.core.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Array;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Locations, and the accesses of {@link Memory} to them. */
class LocationTest {
  /** The top bit of each width is set, so a wrong extension shows. No float in it is a NaN. */
  private static final long BITS = 0x8182_8384_8586_8789L;

  @Test
  void thePartsOfALocationStayApart() {
    long farthest = Long.BYTES * (long) Integer.MAX_VALUE + 24;
    for (int kind = Location.BOOLEAN; kind <= Location.REFERENCE; kind++) {
      long location = Location.ofField(kind, farthest, true, "shop.Till.cash");
      assertThat(Location.kind(location)).isEqualTo(kind);
      assertThat(Location.offset(location)).isEqualTo(farthest);
      assertThat(Location.describe(null, location)).isEqualTo("shop.Till.cash");
      assertThat(location ^ Location.ofField(kind, farthest, false, "shop.Till.cash"))
          .isEqualTo(Location.VOLATILE);
      assertThat(location & (UndoLog.STAYS | UndoLog.PUBLISHED)).isZero();
      assertThat(Location.withKind(location, UndoLog.HOOK))
          .isEqualTo(Location.ofField(UndoLog.HOOK, farthest, true, "shop.Till.cash"));
    }
  }

  @Test
  void anElementIsNamedByItsArray() {
    assertThat(Location.describe(new long[1][], Elements.at(Location.REFERENCE, 0)))
        .isEqualTo("long[][]");
  }

  @Test
  void theLastElementOfTheLongestArrayKeepsItsKind() {
    long last = Elements.at(Location.DOUBLE, Integer.MAX_VALUE);
    assertThat(Location.kind(last)).isEqualTo(Location.DOUBLE);
    assertThat(last - Elements.at(Location.DOUBLE, 0)).isEqualTo(8L * Integer.MAX_VALUE);
  }

  @Test
  void theFilterSeesOnlyTheOffsetAndSpreadsNeighbours() {
    assertThat(Location.filterBit(Location.ofField(Location.INT, 12, true, "a.B.c")))
        .isEqualTo(Location.filterBit(Location.of(Location.FLOAT, 12)));
    assertThat(
            IntStream.range(0, 16)
                .map(i -> Location.filterIndex(Elements.at(Location.INT, i)))
                .distinct()
                .count())
        .isGreaterThan(12);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        boolean.class,
        byte.class,
        char.class,
        short.class,
        int.class,
        float.class,
        long.class,
        double.class
      })
  void aStoreReachesOneElementAndALoadGivesItsBitsBack(Class<?> type) {
    for (long flag : new long[] {0, Location.VOLATILE}) {
      Object array = Array.newInstance(type, 3);
      Object zero = Array.get(array, 0);
      int kind = Location.kindOf(type.descriptorString().charAt(0));
      assertThat(Elements.kindOf(array)).isEqualTo(kind);
      long location = Elements.at(kind, 1) | flag;

      Memory.put(array, location, null, BITS);

      assertThat(IntStream.range(0, 3).mapToObj(i -> Array.get(array, i)))
          .containsExactly(zero, valueOfBits(type), zero);
      assertThat(Memory.getBits(array, location)).isEqualTo(Memory.narrow(location, BITS));
      assertThat(Memory.holds(array, location, null, Memory.narrow(location, BITS))).isTrue();
      assertThat(Memory.holds(array, location, null, 0)).isFalse();
    }
  }

  @Test
  void valuesAreComparedByBitsAndByIdentity() {
    double[] numbers = {Double.NaN, -0.0};
    assertThat(
            Memory.holds(
                numbers,
                Elements.at(Location.DOUBLE, 0),
                null,
                Double.doubleToRawLongBits(Double.NaN)))
        .isTrue();
    assertThat(Memory.holds(numbers, Elements.at(Location.DOUBLE, 1), null, 0)).isFalse();

    String[] names = new String[2];
    long second = Elements.at(Elements.kindOf(names), 1);
    Memory.put(names, second, "tea", 0);
    assertThat(names).containsExactly(null, "tea");
    assertThat(Memory.holds(names, second, "tea", 7)).isTrue();
    assertThat(Memory.holds(names, second, new StringBuilder("tea").toString(), 0)).isFalse();
  }

  private static Object valueOfBits(Class<?> type) {
    return switch (type.getName()) {
      case "boolean" -> true;
      case "byte" -> (byte) BITS;
      case "char" -> (char) BITS;
      case "short" -> (short) BITS;
      case "int" -> (int) BITS;
      case "float" -> Float.intBitsToFloat((int) BITS);
      case "long" -> BITS;
      default -> Double.longBitsToDouble(BITS);
    };
  }
}
