package dev.tacit.agent.tool.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * What a numeric option was given: a number, or a list such as {@code 2,4,8} or {@code 1..8}.
 *
 * @param isList true even for a range of one, so that a script always gets the same format
 */
record Values(List<Number> numbers, boolean isList) {
  static final Values NONE = new Values(List.of(), false);

  /** Reads whole numbers that fit an {@code int}. */
  static final class Ints implements ITypeConverter<Values> {
    @Override
    public Values convert(String text) {
      return parse(text, "a whole number below 2^31", BigDecimal::intValueExact);
    }
  }

  /** Reads whole numbers that fit a {@code long}. */
  static final class Longs implements ITypeConverter<Values> {
    @Override
    public Values convert(String text) {
      return parse(text, "a whole number below 2^63", BigDecimal::longValueExact);
    }
  }

  /** Reads decimal numbers. */
  static final class Reals implements ITypeConverter<Values> {
    @Override
    public Values convert(String text) {
      return parse(text, "a number", BigDecimal::doubleValue);
    }
  }

  private static Values parse(String text, String kind, Function<BigDecimal, Number> narrow) {
    List<Number> numbers = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      try {
        for (BigDecimal number : expand(item.strip())) {
          numbers.add(narrow.apply(number));
        }
      } catch (NumberFormatException | ArithmeticException e) {
        String expected = item.contains("..") ? "a range of whole numbers, such as 1..8" : kind;
        throw new TypeConversionException("'" + item + "' is not " + expected);
      }
    }
    return new Values(List.copyOf(numbers), text.contains(",") || text.contains(".."));
  }

  // BigDecimal, because Double.parseDouble also takes "NaN", "1d" and hexadecimal.
  private static List<BigDecimal> expand(String item) {
    int dots = item.indexOf("..");
    if (dots < 0) {
      return List.of(new BigDecimal(item));
    }
    long first = Long.parseLong(item.substring(0, dots));
    long steps = Math.subtractExact(Long.parseLong(item.substring(dots + 2)), first);
    if (steps < 0 || steps >= Sweep.MAX_POINTS) {
      throw new TypeConversionException(
          "the range '" + item + "' must rise, and hold at most " + Sweep.MAX_POINTS + " numbers");
    }
    List<BigDecimal> range = new ArrayList<>();
    for (long step = 0; step <= steps; step++) {
      range.add(BigDecimal.valueOf(first + step));
    }
    return range;
  }
}
