package dev.tacit.examples.bench.subjects;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JDK's maps with no protection: the very code that Tacit and the locks run. */
class PlainMaps implements MapPair {
  private final Map<Integer, Integer> left;
  private final Map<Integer, Integer> right;

  PlainMaps(MapKind kind, List<Integer> keys) {
    left = newMap(kind, keys.size());
    right = newMap(kind, keys.size());
    keys.forEach(key -> left.put(key, key));
  }

  private static Map<Integer, Integer> newMap(MapKind kind, int capacity) {
    return kind == MapKind.HASH ? new HashMap<>(capacity) : new TreeMap<>();
  }

  @Override
  public int lookUp(Integer key) {
    return orZero(left.get(key)) - orZero(right.get(key));
  }

  @Override
  public int move(Integer key) {
    Integer value = left.remove(key);
    if (value != null) {
      right.put(key, value);
      return -value;
    }
    value = right.remove(key);
    if (value != null) {
      left.put(key, value);
    }
    return orZero(value);
  }

  static int orZero(@Nullable Integer value) {
    return value == null ? 0 : value;
  }
}
