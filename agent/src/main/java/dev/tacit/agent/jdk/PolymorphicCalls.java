package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.invoke.WrongMethodTypeException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Calls of method handles and variable handles, whose descriptors are the caller's choice. */
public final class PolymorphicCalls {
  private PolymorphicCalls() {}

  public static boolean isPolymorphic(Class<?> owner, String name) {
    if (owner != VarHandle.class) {
      return owner == MethodHandle.class && (name.equals("invoke") || name.equals("invokeExact"));
    }
    for (VarHandle.AccessMode mode : VarHandle.AccessMode.values()) {
      if (mode.methodName().equals(name)) {
        return true;
      }
    }
    return false;
  }

  public static MethodHandle link(
      Class<?> owner, String name, String descriptor, CallContext context) {
    MethodType type = Trusted.methodType(descriptor, context.caller());
    BoxedCall call =
        owner == VarHandle.class
            ? new VariableCall(VarHandle.AccessMode.valueFromMethodName(name), type, context)
            : new HandleCall(name.equals("invokeExact"), type, context);
    return context.asPlainCall(call.asTwin(context.flavor().type(descriptor, true), context));
  }

  /** A transactional call of a handle, with the type of a static twin. */
  public static MethodHandle linkHandle(MethodHandle handle, CallContext context) {
    MethodType type = handle.type();
    MethodType twinType = context.flavor().type(type.toMethodDescriptorString(), true);
    return context
        .asPlainCall(new HandleCall(true, type, context).asTwin(twinType, context))
        .bindTo(handle);
  }

  static WrongMethodTypeException wrongType(MethodType expected, MethodType found) {
    return new WrongMethodTypeException("handle's method type " + expected + " but found " + found);
  }

  private static final class HandleCall extends BoxedCall {
    private final boolean exact;
    private final MethodType type;
    private final HandleInterpreter interpreter;

    HandleCall(boolean exact, MethodType type, CallContext context) {
      this.exact = exact;
      this.type = type;
      this.interpreter = new HandleInterpreter(context);
    }

    @Override
    @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
      MethodHandle handle =
          (MethodHandle) Objects.requireNonNull(operands[0], "The handle is null");
      if (exact && !handle.type().equals(type)) {
        throw wrongType(handle.type(), type);
      }
      return interpreter.callFirst(handle.asType(type), operands, tx);
    }
  }
}
