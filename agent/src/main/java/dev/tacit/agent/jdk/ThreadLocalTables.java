package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The hash table in a thread's map of thread-locals: weak entries, probed linearly. The JDK's own
 * methods allocate, and a handle to one may link at any call. These need no heap and little stack,
 * so that a rollback can use them when either has run out.
 */
final class ThreadLocalTables {
  static final Class<?> MAP = Trusted.load("java/lang/ThreadLocal$ThreadLocalMap", Object.class);
  static final Class<?> ENTRY =
      Trusted.load("java/lang/ThreadLocal$ThreadLocalMap$Entry", Object.class);

  private static final long TABLE = Trusted.UNSAFE.objectFieldOffset(MAP, "table");
  private static final long SIZE = Trusted.UNSAFE.objectFieldOffset(MAP, "size");
  private static final long VALUE = Trusted.UNSAFE.objectFieldOffset(ENTRY, "value");
  private static final long HASH =
      Trusted.UNSAFE.objectFieldOffset(ThreadLocal.class, "threadLocalHashCode");

  private ThreadLocalTables() {}

  static @Nullable Object entry(Object map, Object local) {
    @Nullable Object[] table = table(map);
    return table[slot(table, local)];
  }

  static @Nullable Object value(Object entry) {
    return Trusted.UNSAFE.getReference(entry, VALUE);
  }

  /** Makes this the local's entry, with this value. With null it has none. */
  static void replace(Object map, Object local, @Nullable Object entry, @Nullable Object value) {
    @Nullable Object[] table = table(map);
    int slot = slot(table, local);
    int size = Trusted.UNSAFE.getInt(map, SIZE) - (table[slot] == null ? 0 : 1);
    table[slot] = entry;
    if (entry != null) {
      Trusted.UNSAFE.putReference(entry, VALUE, value);
      size++;
    } else {
      size -= closeGap(table, slot);
    }
    Trusted.UNSAFE.putInt(map, SIZE, size);
  }

  /** Puts the entries behind an emptied slot back in reach, and counts the dead that it drops. */
  private static int closeGap(@Nullable Object[] table, int gap) {
    int dropped = 0;
    for (int i = next(table, gap); table[i] != null; i = next(table, i)) {
      Object entry = table[i];
      Object local = key(entry);
      table[i] = null;
      if (local == null) {
        dropped++;
      } else {
        table[slot(table, local)] = entry;
      }
    }
    return dropped;
  }

  /** Where the local's entry is, or else would go. */
  private static int slot(@Nullable Object[] table, Object local) {
    int slot = Trusted.UNSAFE.getInt(local, HASH) & (table.length - 1);
    while (table[slot] != null && key(table[slot]) != local) {
      slot = next(table, slot);
    }
    return slot;
  }

  private static int next(@Nullable Object[] table, int slot) {
    return (slot + 1) & (table.length - 1);
  }

  private static @Nullable Object key(@Nullable Object entry) {
    return ((Reference<?>) Objects.requireNonNull(entry)).get();
  }

  private static @Nullable Object[] table(Object map) {
    return (Object[]) Trusted.UNSAFE.getReference(map, TABLE);
  }
}
