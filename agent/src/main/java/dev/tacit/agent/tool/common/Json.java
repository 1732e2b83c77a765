package dev.tacit.agent.tool.common;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the output of every {@code --json} option. */
public final class Json {
  private Json() {}

  /**
   * Returns {@code value} as one line of JSON, in ASCII so that no console encoding can damage it.
   *
   * <p>Takes null, booleans, numbers, text, enums, and maps, collections and arrays of those. A map
   * keeps its iteration order. NaN and the infinities, which JSON lacks, become {@code null}.
   *
   * @throws IllegalArgumentException for a value of any other type
   */
  public static String write(@Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return String.valueOf(value);
    }
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? number.toString() : "null";
    }
    if (value instanceof CharSequence || value instanceof Character || value instanceof Enum<?>) {
      return quote(value.toString());
    }
    if (value instanceof Map<?, ?> map) {
      StringJoiner members = new StringJoiner(",", "{", "}");
      map.forEach((key, member) -> members.add(quote(String.valueOf(key)) + ":" + write(member)));
      return members.toString();
    }
    StringJoiner elements = new StringJoiner(",", "[", "]");
    if (value instanceof Collection<?> collection) {
      collection.forEach(element -> elements.add(write(element)));
    } else if (value.getClass().isArray()) {
      IntStream.range(0, Array.getLength(value))
          .forEach(i -> elements.add(write(Array.get(value, i))));
    } else {
      throw new IllegalArgumentException("no JSON form for " + value.getClass().getName());
    }
    return elements.toString();
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (c < ' ' || c > '~') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
