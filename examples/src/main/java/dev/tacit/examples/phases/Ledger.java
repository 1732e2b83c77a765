package dev.tacit.examples.phases;

import dev.tacit.annotations.Atomic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Shared data, with transactions that want different engines. Each takes a random number. */
final class Ledger {
  private static final int KEYS = 1 << 12;

  /** Boxed once, so that collections do not show as stalls. */
  private static final Integer[] BOXES = IntStream.range(0, KEYS).boxed().toArray(Integer[]::new);

  private final long[] accounts = new long[KEYS];
  private final Map<Integer, Integer> hashed = new HashMap<>();
  private final Map<Integer, Integer> ordered = new TreeMap<>();

  Ledger() {
    for (Integer key : BOXES) {
      hashed.put(key, key);
      ordered.put(key, key);
    }
  }

  @Atomic
  long transfer(int random) {
    accounts[random % KEYS]--;
    return ++accounts[random / KEYS % KEYS];
  }

  long useHashMap(int random) {
    return random % 100 == 0 ? swap(hashed, random) : readHashed(random);
  }

  long useTreeMap(int random) {
    return random % 100 == 0 ? swap(ordered, random) : readOrdered(random);
  }

  /** Takes milliseconds. */
  @Atomic
  long audit(int random) {
    long sum = 0;
    for (int i = 0; i < 16 * KEYS; i++) {
      sum += ordered.getOrDefault(BOXES[(random / 2 + 1009 * i) % KEYS], 0);
    }
    return sum;
  }

  boolean isConsistent() {
    return Arrays.stream(accounts).sum() == 0
        && hashed.values().stream().distinct().count() == KEYS
        && ordered.values().stream().distinct().count() == KEYS;
  }

  @Atomic
  private long readHashed(int random) {
    long sum = 0;
    for (int i = 0; i < 4; i++) {
      sum += hashed.getOrDefault(BOXES[(random >> (4 * i)) % KEYS], 0);
    }
    return sum;
  }

  @Atomic
  private long readOrdered(int random) {
    return (long) ordered.getOrDefault(BOXES[random % KEYS], 0)
        + ordered.getOrDefault(BOXES[random / KEYS % KEYS], 0);
  }

  @Atomic
  private long swap(Map<Integer, Integer> map, int random) {
    Integer one = BOXES[random % KEYS];
    Integer other = BOXES[random / KEYS % KEYS];
    Integer value = map.getOrDefault(one, one);
    map.put(one, map.getOrDefault(other, other));
    map.put(other, value);
    return value;
  }
}
