package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code java.lang.reflect.Array.get}, {@code set} and their typed forms. */
final class ReflectedElements implements Intrinsic {
  private static final String MISMATCH = "argument type mismatch";

  @Override
  public MethodHandle link(Member method, CallContext context) {
    MethodType type = Trusted.methodType(method.descriptor(), Array.class);
    boolean reads = method.name().startsWith("get");
    Class<?> carried = reads ? type.returnType() : type.lastParameterType();
    return new BoxedCall() {
      @Override
      @Nullable Object call(@Nullable Object[] operands, Tx tx) {
        Object array = Objects.requireNonNull(operands[0], "The array is null");
        int length = Array.getLength(array);
        int index = (Integer) Objects.requireNonNull(operands[1]);
        if (carried.isPrimitive() && array instanceof Object[]) {
          throw new IllegalArgumentException("Argument is not an array of primitive type");
        }
        if (index < 0 || index >= length) {
          throw new ArrayIndexOutOfBoundsException(index);
        }
        if (reads) {
          return get(array, index, carried, tx);
        }
        set(array, index, Boxes.natural(operands[2], carried), tx);
        return null;
      }
    }.asTwin(JdkMethods.twinType(method, context), context);
  }

  private static @Nullable Object get(Object array, int index, Class<?> wanted, Tx tx) {
    int kind = Elements.kindOf(array);
    if (kind == Location.REFERENCE) {
      return tx.readReference(array, Elements.at(kind, index));
    }
    Class<?> component = array.getClass().getComponentType();
    if (wanted.isPrimitive() && !Boxes.widens(component, wanted)) {
      throw new IllegalArgumentException(MISMATCH);
    }
    Object basic = Boxes.fromBits(tx.read(array, Elements.at(kind, index)), kind);
    return Boxes.basic(Boxes.natural(basic, component), wanted);
  }

  private static void set(Object array, int index, @Nullable Object value, Tx tx) {
    int kind = Elements.kindOf(array);
    Class<?> component = array.getClass().getComponentType();
    if (!Boxes.fits(value, component)) {
      throw new IllegalArgumentException(MISMATCH);
    }
    if (kind == Location.REFERENCE) {
      tx.writeReference(array, Elements.at(kind, index), value);
    } else {
      tx.write(array, Elements.at(kind, index), Boxes.toBits(Boxes.basic(value, component)));
    }
  }
}
