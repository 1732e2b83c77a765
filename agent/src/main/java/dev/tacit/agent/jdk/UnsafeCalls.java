package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Location;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The methods of {@code Unsafe}. Those with code are twinned, and end in the natives seen here. */
final class UnsafeCalls implements Intrinsic {
  private static final String BY_OFFSET = "(Ljava/lang/Object;J";

  @Override
  public MethodHandle link(Member method, CallContext context) {
    String name = method.name();
    String descriptor = method.descriptor();
    MethodType twinType = JdkMethods.twinType(method, context);
    if (name.equals("copyMemory0") || name.equals("setMemory0") || name.equals("copySwapMemory0")) {
      return JdkMethods.withTx(HeapBytes.class, method, context);
    }
    if (!descriptor.startsWith(BY_OFFSET)) {
      return context.effect(context.raw(method), method.toString());
    }
    Type value =
        name.startsWith("get")
            ? Type.getReturnType(descriptor)
            : Type.getArgumentTypes(descriptor)[2];
    int kind = Location.kindOf(value.getDescriptor().charAt(0));
    if (name.endsWith("Volatile") || name.startsWith("compareAnd")) {
      MethodHandle announce =
          MethodHandles.insertArguments(
              own(
                  "beforeAtomic",
                  void.class,
                  boolean.class,
                  int.class,
                  Object.class,
                  long.class,
                  Tx.class),
              0,
              !name.startsWith("get"),
              kind);
      announce =
          MethodHandles.dropArguments(
              announce,
              2,
              twinType.parameterList().subList(3, Type.getArgumentCount(descriptor) + 1));
      return MethodHandles.foldArguments(
          context.raw(method),
          withReceiver(announce, twinType.changeReturnType(void.class), context));
    }
    return withReceiver(
        plain(name.startsWith("get"), kind, Trusted.load(Erasure.of(value), Object.class)),
        twinType,
        context);
  }

  /** An access that takes the base, the offset, the value if it writes, and the transaction. */
  private static MethodHandle plain(boolean reads, int kind, Class<?> value) {
    if (kind == Location.REFERENCE) {
      return reads
          ? own("getReference", Object.class, Object.class, long.class, Tx.class)
          : own("putReference", void.class, Object.class, long.class, Object.class, Tx.class);
    }
    if (reads) {
      MethodHandle get =
          Trusted.findStatic(
              HeapBytes.class,
              "get",
              MethodType.methodType(long.class, int.class, Object.class, long.class, Tx.class));
      return MethodHandles.filterReturnValue(
          MethodHandles.insertArguments(get, 0, kind), Bits.from(value));
    }
    MethodHandle put =
        Trusted.findStatic(
            HeapBytes.class,
            "put",
            MethodType.methodType(
                void.class, int.class, Object.class, long.class, long.class, Tx.class));
    return MethodHandles.filterArguments(
        MethodHandles.insertArguments(put, 0, kind), 2, Bits.to(value));
  }

  private static MethodHandle withReceiver(
      MethodHandle access, MethodType twinType, CallContext context) {
    return context
        .flavor()
        .passingTx(MethodHandles.dropArguments(access, 0, Object.class), twinType);
  }

  private static MethodHandle own(String name, Class<?> result, Class<?>... parameters) {
    return Trusted.findStatic(UnsafeCalls.class, name, MethodType.methodType(result, parameters));
  }

  static void beforeAtomic(boolean writes, int kind, @Nullable Object base, long offset, Tx tx) {
    tx.beforeAtomic(base, Location.of(kind, offset), writes, "an atomic variable");
  }

  static @Nullable Object getReference(Object base, long offset, Tx tx) {
    return tx.readReference(Objects.requireNonNull(base), Location.of(Location.REFERENCE, offset));
  }

  static void putReference(Object base, long offset, @Nullable Object value, Tx tx) {
    tx.writeReference(Objects.requireNonNull(base), Location.of(Location.REFERENCE, offset), value);
  }
}
