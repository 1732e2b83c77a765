package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.ArrayCopies;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Lets a method with no barriers see, in its arguments, what the transaction has buffered. */
final class RawArguments {
  private static final MethodType FILTER =
      MethodType.methodType(Object.class, Object.class, Tx.class);
  private static final MethodHandle LOADER =
      Trusted.findStatic(RawArguments.class, "loader", FILTER);
  private static final MethodHandle ARRAY =
      Trusted.findStatic(RawArguments.class, "array", FILTER.insertParameterTypes(0, int.class));

  private RawArguments() {}

  /** The call has the type of the method's speculating twin. */
  static MethodHandle prepared(MethodHandle call, Member method) {
    int position = method.isStatic() ? 0 : 1;
    if (position == 1 && ClassLoader.class.isAssignableFrom(method.type())) {
      call = method.isConstructor() ? call : filtered(call, 0, LOADER);
    }
    for (Type parameter : Type.getArgumentTypes(method.descriptor())) {
      if (parameter.getSort() == Type.ARRAY) {
        MethodHandle copy = MethodHandles.insertArguments(ARRAY, 0, parameter.getDimensions());
        call = filtered(call, position, copy);
      } else if (parameter.equals(Type.getType(ClassLoader.class))) {
        call = filtered(call, position, LOADER);
      }
      position++;
    }
    return call;
  }

  /**
   * A loader from outside the JDK may look at anything, such as a class that the transaction has
   * just given it. No copy can cover that, so an attempt with buffered writes starts again in
   * place.
   */
  static @Nullable Object loader(@Nullable Object loader, Tx tx) {
    boolean hasBuffered = !tx.readsInPlace(ClassLoader.class) && tx.writeCount() > 0;
    // One that runs alone has come from there, to learn what its retry() should wait for.
    if (hasBuffered && !tx.runsAlone() && loader != null && !Trusted.isJdk(loader.getClass())) {
      throw tx.restart(Restart.Reason.STARVED);
    }
    return loader;
  }

  private static @Nullable Object array(int dimensions, @Nullable Object array, Tx tx) {
    Object seen = ArrayCopies.snapshot(array, tx);
    if (seen == null || dimensions == 1) {
      return seen;
    }
    @Nullable Object[] rows = ((Object[]) seen).clone();
    for (int i = 0; i < rows.length; i++) {
      rows[i] = array(dimensions - 1, rows[i], tx);
    }
    return rows;
  }

  /** Passes one argument through a filter that also takes the call's last, the transaction. */
  private static MethodHandle filtered(MethodHandle call, int position, MethodHandle filter) {
    int count = call.type().parameterCount();
    int[] order = new int[count + 1];
    for (int i = 0; i <= count; i++) {
      order[i] = i <= position ? i : i == position + 1 ? count - 1 : i - 1;
    }
    return MethodHandles.permuteArguments(
        MethodHandles.collectArguments(call, position, filter), call.type(), order);
  }
}
