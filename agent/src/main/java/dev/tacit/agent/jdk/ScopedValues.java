package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Binds scoped values around a twin. The JDK makes and drops the binding, which belongs to this
 * thread alone and ends with the call, so there is nothing to undo.
 */
final class ScopedValues implements Intrinsic {
  @Override
  public MethodHandle link(Member method, CallContext context) {
    Class<?> operation = Trusted.methodType(method.descriptor(), Object.class).parameterType(0);
    MethodType type =
        MethodType.methodType(operation == Runnable.class ? void.class : Object.class);
    BoxedCall body = context.indirect().method(operation, method.name(), type, true, context);
    MethodHandle run =
        Trusted.findVirtual(
            method.type(), "run", MethodType.methodType(void.class, Runnable.class));
    return new BoxedCall() {
      @Override
      @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
        Bound bound = new Bound(body, Objects.requireNonNull(operands[1]), tx);
        run.invoke(operands[0], bound);
        if (bound.thrown != null) {
          throw bound.thrown;
        }
        return bound.result;
      }
    }.asTwin(JdkMethods.twinType(method, context), context);
  }

  /** Carries a result or a checked exception past {@code Carrier.run}. */
  private static final class Bound implements Runnable {
    private final BoxedCall body;
    private final Object operation;
    private final Tx tx;
    @Nullable Object result;
    @Nullable Throwable thrown;

    Bound(BoxedCall body, Object operation, Tx tx) {
      this.body = body;
      this.operation = operation;
      this.tx = tx;
    }

    @Override
    public void run() {
      try {
        result = body.call(new Object[] {operation}, tx);
      } catch (Throwable any) {
        thrown = any;
      }
    }
  }
}
