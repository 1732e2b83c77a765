package dev.tacit.runtime.core.linkage;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where {@code ClassLoader} reports each class that the JVM is about to give to a loader. */
public final class Definitions {
  private static volatile @Nullable Consumer<Class<?>> inspector;

  private Definitions() {}

  public static void inspectWith(Consumer<Class<?>> newInspector) {
    inspector = newInspector;
  }

  /** If this throws, the JVM drops the class before anyone has seen it. */
  public static void inspect(Class<?> type) {
    Consumer<Class<?>> current = inspector;
    if (current != null) {
      current.accept(type);
    }
  }
}
