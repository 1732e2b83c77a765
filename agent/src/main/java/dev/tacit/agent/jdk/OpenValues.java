package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.JdkTable;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.linkage.Advice;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Methods of value classes that take a value which anyone may subclass, such as a {@code
 * BigDecimal}. A subclass can override and be mutable, so it gets the twin.
 */
final class OpenValues implements Intrinsic {
  private static final MethodHandle IS_CLOSED =
      Trusted.findStatic(
          OpenValues.class, "isClosed", MethodType.methodType(boolean.class, Object.class));

  @Override
  public MethodHandle link(Member method, CallContext context) {
    MethodHandle call = context.raw(method);
    if (Type.getReturnType(method.descriptor()).getSort() == Type.ARRAY) {
      call = context.around(call, Advice.RESULT_IS_NEW);
    }
    MethodHandle twin = context.dispatch(new LazyTwin(method, context), call.type());
    List<Type> operands = new ArrayList<>(List.of(Type.getArgumentTypes(method.descriptor())));
    if (!method.isStatic()) {
      operands.add(0, Type.getType(method.type()));
    }
    for (int i = 0; i < operands.size(); i++) {
      if (JdkTable.isOpenValue(operands.get(i).getClassName())) {
        MethodHandle test =
            MethodHandles.dropArguments(IS_CLOSED, 0, call.type().parameterList().subList(0, i));
        call = MethodHandles.guardWithTest(test, call, twin);
      }
    }
    return call;
  }

  @SuppressWarnings("UnusedMethod") // Called through IS_CLOSED.
  private static boolean isClosed(@Nullable Object value) {
    return value == null || value.getClass().getClassLoader() == null;
  }

  private static final class LazyTwin extends Resolver {
    private final Member method;
    private final CallContext context;
    private volatile @Nullable MethodHandle twin;

    LazyTwin(Member method, CallContext context) {
      this.method = method;
      this.context = context;
    }

    @Override
    public MethodHandle resolve(@Nullable Object first) {
      MethodHandle linked = twin;
      if (linked == null) {
        StackRoom.forLinking();
        linked = context.twin(method);
        twin = linked;
      }
      return linked;
    }
  }
}
