package dev.tacit.agent.entry;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Values by loader and class name, for classes that may not exist yet. It pins no loader. */
final class PerLoader<V> {
  private final Map<@Nullable Module, Map<String, V>> values = new WeakHashMap<>();

  @Nullable V get(@Nullable ClassLoader loader, String className) {
    return of(loader).get(className);
  }

  void put(@Nullable ClassLoader loader, String className, V value) {
    of(loader).put(className, value);
  }

  @Nullable V remove(@Nullable ClassLoader loader, String className) {
    return of(loader).remove(className);
  }

  synchronized void clear() {
    values.clear();
  }

  /** The key is the loader's module, since a loader may override {@code equals}. */
  private synchronized Map<String, V> of(@Nullable ClassLoader loader) {
    Module key = loader == null ? null : loader.getUnnamedModule();
    Map<String, V> known = values.get(key);
    if (known == null) {
      known = new ConcurrentHashMap<>();
      values.put(key, known);
    }
    return known;
  }
}
