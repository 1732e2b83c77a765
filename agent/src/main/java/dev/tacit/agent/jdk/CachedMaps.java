package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.LinkedHashMap;
import java.util.Map;

/** A method that hands out a concurrent map from an inner cache. Its caller gets a plain copy. */
final class CachedMaps implements Intrinsic {
  private static final MethodHandle COPY =
      Trusted.findStatic(
          CachedMaps.class, "copy", MethodType.methodType(Object.class, Object.class));

  @Override
  public MethodHandle link(Member method, CallContext context) {
    return MethodHandles.filterReturnValue(context.raw(method), COPY);
  }

  @SuppressWarnings("UnusedMethod") // Called through COPY.
  private static Object copy(Object map) {
    return new LinkedHashMap<>((Map<?, ?>) map);
  }
}
