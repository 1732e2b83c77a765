package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * A call whose operands are known only when it runs, so that they travel in an array. Primitives
 * are {@linkplain Boxes#basic basic} boxes.
 */
abstract class BoxedCall {
  private static final MethodHandle CALL =
      Trusted.findVirtual(
          BoxedCall.class, "call", MethodType.methodType(Object.class, Object[].class, Tx.class));

  abstract @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable;

  /** This call, with the type of a twin. */
  final MethodHandle asTwin(MethodType twinType, CallContext context) {
    return context.collecting(CALL.bindTo(this), twinType);
  }

  /** A call of a handle that has the type of a twin. */
  static BoxedCall of(MethodHandle twin, CallContext context) {
    MethodHandle spreading = context.spreading(twin);
    return new BoxedCall() {
      @Override
      @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
        return (Object) spreading.invokeExact(operands, tx);
      }
    };
  }
}
