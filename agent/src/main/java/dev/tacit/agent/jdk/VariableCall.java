package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Initialisers;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One access through a {@code VarHandle}: the twin of the JDK's code for that mode. */
final class VariableCall extends BoxedCall {
  private static final MethodHandle HANDLE_OF_MODE =
      Trusted.findVirtual(
          VarHandle.class, "getMethodHandle", MethodType.methodType(MethodHandle.class, int.class));
  private static final MethodHandle AS_DIRECT =
      Trusted.findVirtual(VarHandle.class, "asDirect", MethodType.methodType(VarHandle.class));

  /** What newer JDKs give for a static field, in place of initialising its class at once. */
  private static final String LAZY = "java.lang.invoke.LazyInitializingVarHandle";

  private final VarHandle.AccessMode mode;
  private final MethodType type;
  private final MethodType withHandle;
  private final HandleInterpreter interpreter;

  VariableCall(VarHandle.AccessMode mode, MethodType type, CallContext context) {
    this.mode = mode;
    this.type = type;
    this.withHandle = type.insertParameterTypes(0, VarHandle.class);
    this.interpreter = new HandleInterpreter(context);
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // The JDK's own index.
  @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
    VarHandle variable = (VarHandle) Objects.requireNonNull(operands[0], "The handle is null");
    if (variable.hasInvokeExactBehavior() && !variable.accessModeType(mode).equals(type)) {
      throw PolymorphicCalls.wrongType(variable.accessModeType(mode), type);
    }
    if (variable.getClass().getName().equals(LAZY)) {
      long holder = Trusted.UNSAFE.objectFieldOffset(variable.getClass(), "refc");
      Initialisers.run((Class<?>) Trusted.UNSAFE.getReference(variable, holder));
    }
    MethodHandle access = (MethodHandle) HANDLE_OF_MODE.invokeExact(variable, mode.ordinal());
    operands[0] = (VarHandle) AS_DIRECT.invokeExact(variable);
    if (!HandleParts.isDirect(access) || !access.type().erase().equals(withHandle.erase())) {
      return interpreter.call(access.asType(withHandle), operands, tx);
    }
    // The JDK's code casts the operands itself, which leaves only the result.
    Object result = interpreter.call(access, operands, tx);
    return type.returnType().isPrimitive() ? result : type.returnType().cast(result);
  }
}
