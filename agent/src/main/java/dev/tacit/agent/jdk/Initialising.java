package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Initialisers;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.Advice;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Methods that initialise a class which they are given. It is done outside the transaction. */
final class Initialising implements Intrinsic {
  private static final MethodHandle INITIALISED =
      Trusted.findStatic(
          Initialising.class, "initialised", MethodType.methodType(Object.class, Object.class));

  @Override
  public MethodHandle link(Member method, CallContext context) {
    if (method.name().equals("forName")) {
      return new ForName(context.caller()).asTwin(JdkMethods.twinType(method, context), context);
    }
    MethodHandle call = JdkMethods.cache(method, context);
    if (method.name().equals("allocateInstance")) {
      call = context.around(call, Advice.RESULT_IS_NEW);
    }
    boolean first = method.isStatic() || method.type() == Class.class;
    return MethodHandles.filterArguments(call, first ? 0 : 1, INITIALISED);
  }

  @SuppressWarnings("UnusedMethod") // Called through INITIALISED.
  private static @Nullable Object initialised(@Nullable Object operand) {
    if (operand instanceof Class<?> type) {
      Initialisers.run(type);
    } else if (operand instanceof Field field && Modifier.isStatic(field.getModifiers())) {
      Initialisers.run(field.getDeclaringClass());
    }
    return operand;
  }

  private static final class ForName extends BoxedCall {
    private final Class<?> caller;

    ForName(Class<?> caller) {
      this.caller = caller;
    }

    @Override
    Object call(@Nullable Object[] operands, Tx tx) throws ClassNotFoundException {
      // A method handle reaches the overloads that take the caller last.
      boolean byNameAlone = operands.length <= 2;
      Class<?> from =
          operands.length == 2 && operands[1] instanceof Class<?> bound ? bound : caller;
      ClassLoader loader =
          byNameAlone ? from.getClassLoader() : (ClassLoader) RawArguments.loader(operands[2], tx);
      Class<?> type = Class.forName((String) operands[0], false, loader);
      if (byNameAlone || Boxes.toBits(operands[1]) != 0) {
        Initialisers.run(type);
      }
      return type;
    }
  }
}
