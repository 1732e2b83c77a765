package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Initialisers;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.ArrayCopies;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.RawBarriers;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code Method.invoke} and the two {@code newInstance}: the JDK's checks, then the twin. */
final class ReflectiveCalls implements Intrinsic {
  private static final long ROOT = Trusted.UNSAFE.objectFieldOffset(Constructor.class, "root");

  @Override
  public MethodHandle link(Member method, CallContext context) {
    return new Site(method, context).asTwin(JdkMethods.twinType(method, context), context);
  }

  private static final class Site extends BoxedCall {
    private final Member original;
    private final CallContext context;
    private final IndirectCalls calls;

    Site(Member original, CallContext context) {
      this.original = original;
      this.context = context;
      this.calls = context.indirect();
    }

    @Override
    @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
      Object reflected = Objects.requireNonNull(operands[0], "The reflected member is null");
      if (reflected instanceof Method method) {
        return invoke(method, operands[1], operands[2], tx);
      }
      if (reflected instanceof Class<?> type) {
        return instantiate(type, tx);
      }
      if (Trusted.UNSAFE.getReference(reflected, ROOT) == null) {
        // Made for serialisation: it allocates a class that only its accessor knows.
        tx.effect("a constructor for serialisation");
        return BoxedCall.of(context.raw(original), context).call(operands, tx);
      }
      return construct((Constructor<?>) reflected, operands[1], tx);
    }

    private @Nullable Object invoke(
        Method method, @Nullable Object receiver, @Nullable Object arguments, Tx tx)
        throws Throwable {
      Access.checkUse(method, receiver, context.caller());
      Class<?> owner = method.getDeclaringClass();
      if (PolymorphicCalls.isPolymorphic(owner, method.getName())) {
        throw new InvocationTargetException(
            new UnsupportedOperationException(method + " cannot be invoked reflectively"));
      }
      boolean isStatic = Modifier.isStatic(method.getModifiers());
      MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
      @Nullable Object[] operands = operands(arguments, type, isStatic ? 0 : 1, tx);
      if (isStatic) {
        Initialisers.run(owner);
      } else {
        operands[0] = receiver;
      }
      BoxedCall target = calls.method(owner, method.getName(), type, !isStatic, context);
      return Boxes.natural(callWrapping(target, operands, tx), type.returnType());
    }

    private Object construct(Constructor<?> constructor, @Nullable Object arguments, Tx tx)
        throws Throwable {
      Class<?> owner = constructor.getDeclaringClass();
      Access.check(constructor, owner, context.caller());
      if (Enum.class.isAssignableFrom(owner)) {
        throw new IllegalArgumentException("Cannot reflectively create enum objects");
      }
      MethodType type = MethodType.methodType(void.class, constructor.getParameterTypes());
      @Nullable Object[] operands = operands(arguments, type, 1, tx);
      Object made = calls.allocate(owner, tx);
      operands[0] = made;
      callWrapping(calls.method(owner, "<init>", type, false, context), operands, tx);
      RawBarriers.freeze();
      return made;
    }

    private Object instantiate(Class<?> type, Tx tx) throws Throwable {
      try {
        return construct(type.getDeclaredConstructor(), null, tx);
      } catch (NoSuchMethodException e) {
        throw new InstantiationException(type.getName()).initCause(e);
      } catch (InvocationTargetException e) {
        throw e.getTargetException();
      }
    }

    /** The arguments as the transaction sees them, converted, after {@code first} empty places. */
    private static @Nullable Object[] operands(
        @Nullable Object arguments, MethodType type, int first, Tx tx) {
      Object[] seen = (Object[]) ArrayCopies.snapshot(arguments, tx);
      int count = seen == null ? 0 : seen.length;
      if (count != type.parameterCount()) {
        throw new IllegalArgumentException(
            "wrong number of arguments: " + count + " expected: " + type.parameterCount());
      }
      @Nullable Object[] operands = new Object[first + count];
      for (int i = 0; seen != null && i < count; i++) {
        if (!Boxes.fits(seen[i], type.parameterType(i))) {
          throw new IllegalArgumentException("argument type mismatch");
        }
        operands[first + i] = Boxes.basic(seen[i], type.parameterType(i));
      }
      return operands;
    }

    private static @Nullable Object callWrapping(
        BoxedCall target, @Nullable Object[] operands, Tx tx) throws InvocationTargetException {
      try {
        return target.call(operands, tx);
      } catch (Restart restart) {
        throw restart;
      } catch (Throwable thrown) {
        CommonBarriers.caught(thrown, tx);
        throw new InvocationTargetException(thrown);
      }
    }
  }
}
