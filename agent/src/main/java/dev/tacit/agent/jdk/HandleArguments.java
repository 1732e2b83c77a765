package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.runtime.core.engine.ArrayCopies;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code MethodHandle.invokeWithArguments}. */
final class HandleArguments implements Intrinsic {
  @Override
  public MethodHandle link(Member method, CallContext context) {
    HandleInterpreter interpreter = new HandleInterpreter(context);
    return new BoxedCall() {
      @Override
      @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
        MethodHandle handle = (MethodHandle) Objects.requireNonNull(operands[0]);
        Object[] seen = (Object[]) ArrayCopies.snapshot(operands[1], tx);
        Object[] arguments = seen == null ? new Object[0] : seen;
        return interpreter.call(
            handle.asType(MethodType.genericMethodType(arguments.length)), arguments, tx);
      }
    }.asTwin(JdkMethods.twinType(method, context), context);
  }
}
