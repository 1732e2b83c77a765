package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Initialisers;
import dev.tacit.runtime.core.engine.RawBarriers;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a method handle in a transaction. The JDK builds every combinator as a short list of calls
 * of other handles, so following those lists down to the direct handles covers them all. A direct
 * handle is then a twin or a barrier. Values are {@linkplain Boxes#basic basic} boxes.
 */
final class HandleInterpreter {
  private final CallContext context;
  private final IndirectCalls calls;

  HandleInterpreter(CallContext context) {
    this.context = context;
    this.calls = context.indirect();
  }

  /** The caller has checked the arguments against the handle's type. */
  @Nullable Object call(MethodHandle handle, @Nullable Object[] arguments, Tx tx) throws Throwable {
    if (HandleParts.isDirect(handle)) {
      HandleParts.Target target = HandleParts.target(handle);
      return target.owner() == MethodHandle.class && isLinker(target.name())
          ? link(handle, target.name(), arguments, tx)
          : use(target, arguments, tx);
    }
    Object form = HandleParts.form(handle);
    Object[] steps = HandleParts.steps(form);
    @Nullable Object[] values = new Object[steps.length];
    values[0] = handle;
    System.arraycopy(arguments, 0, values, 1, arguments.length);
    for (int i = arguments.length + 1; i < steps.length; i++) {
      values[i] = call(HandleParts.function(steps[i]), HandleParts.arguments(steps[i], values), tx);
    }
    int result = HandleParts.result(form);
    return result < 0 ? null : values[result];
  }

  /** Calls the handle that is the first operand with the others. */
  @Nullable Object callFirst(MethodHandle first, @Nullable Object[] operands, Tx tx)
      throws Throwable {
    return call(first, Arrays.copyOfRange(operands, 1, operands.length), tx);
  }

  private static boolean isLinker(String name) {
    return name.equals("invokeBasic") || name.startsWith("linkTo");
  }

  /** The JVM's own ways from one handle to the next. */
  private @Nullable Object link(
      MethodHandle linker, String name, @Nullable Object[] operands, Tx tx) throws Throwable {
    if (name.equals("invokeBasic")) {
      return callFirst((MethodHandle) Objects.requireNonNull(operands[0]), operands, tx);
    }
    if (name.equals("linkToStatic")) {
      // It takes its target last, where the spreading call ignores it.
      return use(HandleParts.describe(operands[operands.length - 1]), operands, tx);
    }
    tx.effect("a method handle to native code");
    return linker.invokeWithArguments(operands);
  }

  private @Nullable Object use(HandleParts.Target target, @Nullable Object[] operands, Tx tx)
      throws Throwable {
    Class<?> owner = target.owner();
    if (target.type() instanceof Class<?> type) {
      FieldAccess field = calls.field(owner, target.name(), type);
      switch (target.kind()) {
        case MethodHandleInfo.REF_putField -> field.set(operands[0], operands[1], tx);
        case MethodHandleInfo.REF_putStatic -> field.set(null, operands[0], tx);
        default -> {
          return field.get(operands.length == 0 ? null : operands[0], tx);
        }
      }
      return null;
    }
    MethodType type = (MethodType) target.type();
    if (target.kind() == MethodHandleInfo.REF_newInvokeSpecial) {
      @Nullable Object[] withObject = new Object[operands.length + 1];
      System.arraycopy(operands, 0, withObject, 1, operands.length);
      withObject[0] = calls.allocate(owner, tx);
      calls
          .method(owner, "<init>", type.changeReturnType(void.class), false, context)
          .call(withObject, tx);
      RawBarriers.freeze();
      return withObject[0];
    }
    boolean isStatic = target.kind() == MethodHandleInfo.REF_invokeStatic;
    if (isStatic) {
      Initialisers.run(owner);
    } else if (operands[0] != null && !owner.isInstance(operands[0])) {
      // Handles leave the check of an interface to the call.
      throw new IncompatibleClassChangeError(
          operands[0].getClass().getName() + " does not implement " + owner.getName());
    }
    boolean virtual = !isStatic && target.kind() != MethodHandleInfo.REF_invokeSpecial;
    return calls.method(owner, target.name(), type, virtual, context).call(operands, tx);
  }
}
