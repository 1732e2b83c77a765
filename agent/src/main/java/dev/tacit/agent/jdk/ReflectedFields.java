package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code Field.get}, {@code set} and their typed forms: the JDK's checks, then a barrier. */
final class ReflectedFields implements Intrinsic {
  @Override
  public MethodHandle link(Member method, CallContext context) {
    MethodType type = Trusted.methodType(method.descriptor(), Field.class);
    boolean reads = method.name().startsWith("get");
    Class<?> carried = reads ? type.returnType() : type.lastParameterType();
    return new BoxedCall() {
      @Override
      @Nullable Object call(@Nullable Object[] operands, Tx tx) throws Throwable {
        Field field = (Field) Objects.requireNonNull(operands[0], "The reflected field is null");
        Access.checkUse(field, operands[1], context.caller());
        Class<?> declared = field.getType();
        FieldAccess access =
            context.indirect().field(field.getDeclaringClass(), field.getName(), declared);
        if (reads) {
          if (carried.isPrimitive() && !Boxes.widens(declared, carried)) {
            throw new IllegalArgumentException(
                "Attempt to get " + field + " with illegal data type conversion to " + carried);
          }
          return Boxes.basic(Boxes.natural(access.get(operands[1], tx), declared), carried);
        }
        Object value = Boxes.natural(operands[2], carried);
        checkWrite(field, value, carried);
        access.set(operands[1], Boxes.basic(value, declared), tx);
        return null;
      }
    }.asTwin(JdkMethods.twinType(method, context), context);
  }

  private static void checkWrite(Field field, @Nullable Object value, Class<?> carried)
      throws IllegalAccessException {
    Class<?> owner = field.getDeclaringClass();
    if (Modifier.isFinal(field.getModifiers())
        && (!Access.isSuppressed(field)
            || Modifier.isStatic(field.getModifiers())
            || owner.isRecord()
            || owner.isHidden())) {
      throw new IllegalAccessException("Can not set " + field);
    }
    if (!Boxes.fits(value, field.getType())
        || (carried.isPrimitive() && !field.getType().isPrimitive())) {
      throw new IllegalArgumentException(
          "Can not set " + field + " to " + (value == null ? "null" : value.getClass().getName()));
    }
  }
}
