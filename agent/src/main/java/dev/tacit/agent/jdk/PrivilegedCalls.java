package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.JdkTable;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.security.PrivilegedAction;
import java.security.PrivilegedExceptionAction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * {@code AccessController.doPrivileged} around the action's twin. The real method must run, since
 * the JVM finds the current context, and with it the {@code Subject}, by that method's frame.
 */
final class PrivilegedCalls implements Intrinsic {
  @Override
  public MethodHandle link(Member method, CallContext context) {
    if (!JdkTable.isCallerSensitive(method)) {
      // Since JDK 24 it is a plain call.
      return context.twin(method);
    }
    Class<?> action = Trusted.methodType(method.descriptor(), Object.class).parameterType(0);
    BoxedCall body =
        context.indirect().method(action, "run", MethodType.genericMethodType(0), true, context);
    BoxedCall original = BoxedCall.of(JdkMethods.cache(method, context), context);
    return new BoxedCall() {
      @Override
      @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
        @Nullable Object[] passed = operands.clone();
        passed[0] = new Twinned(body, Objects.requireNonNull(operands[0]), tx);
        return original.call(passed, tx);
      }
    }.asTwin(JdkMethods.twinType(method, context), context);
  }

  private record Twinned(BoxedCall body, Object action, Tx tx)
      implements PrivilegedAction<@Nullable Object>, PrivilegedExceptionAction<@Nullable Object> {
    @Override
    public @Nullable Object run() {
      try {
        return body.call(new Object[] {action}, tx);
      } catch (Throwable thrown) {
        throw Errors.rethrow(thrown);
      }
    }
  }
}
