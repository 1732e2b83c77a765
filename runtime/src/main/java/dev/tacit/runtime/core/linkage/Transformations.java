package dev.tacit.runtime.core.linkage;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Where the JDK's chains of transformers report to, once there is another agent to watch. */
public final class Transformations {
  private static volatile @Nullable BiConsumer<Class<?>, byte[]> listener;

  private Transformations() {}

  public static void listen(BiConsumer<Class<?>, byte[]> newListener) {
    listener = newListener;
  }

  /** Takes what one agent has made of a class. Null stands for no change, and for a first load. */
  public static void report(byte @Nullable [] result, @Nullable Class<?> redefined) {
    BiConsumer<Class<?>, byte[]> current = listener;
    if (current != null && result != null && redefined != null) {
      current.accept(redefined, result);
    }
  }
}
