package dev.tacit.runtime.core.engine;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * How a twin that was asked for a new iterator returns any other. A flag in the transaction would
 * make hardware transactions conflict, and the JIT removes this wrapper where it inlines the call.
 */
public final class NotNew {
  private final @Nullable Object result;

  @ForceInline
  private NotNew(@Nullable Object result) {
    this.result = result;
  }

  @ForceInline
  public static Object wrap(@Nullable Object result) {
    return new NotNew(result);
  }

  @ForceInline
  public static @Nullable Object unwrap(Object wrapper) {
    return ((NotNew) wrapper).result;
  }
}
