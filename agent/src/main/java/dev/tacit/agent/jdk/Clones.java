package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.ArrayCopies;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Objects;
import org.objectweb.asm.Opcodes;

/** {@code Object.clone}: the copy is the transaction's own, and holds what the transaction sees. */
final class Clones implements Intrinsic {
  private static final MethodHandle COPY =
      Trusted.findStatic(
          Clones.class,
          "copy",
          MethodType.methodType(Object.class, ClassValue.class, Object.class, Tx.class));
  private static final MethodHandle RAW_CLONE = rawClone();

  @Override
  public MethodHandle link(Member method, CallContext context) {
    // The tracked fields are those of whichever classes the call comes to copy.
    context.rules().models().anyClass.use();
    return context
        .flavor()
        .passingTx(
            COPY.bindTo(new TrackedFields(context.rules())), JdkMethods.twinType(method, context));
  }

  @SuppressWarnings("UnusedMethod") // Called through COPY.
  private static Object copy(ClassValue<long[]> fields, Object source, Tx tx) throws Throwable {
    if (source.getClass().isArray() && !tx.readsInPlace(source)) {
      return Objects.requireNonNull(ArrayCopies.snapshot(source, tx));
    }
    Object copy = (Object) RAW_CLONE.invokeExact(source);
    tx.made(copy);
    if (!tx.readsInPlace(source)) {
      for (long field : fields.get(source.getClass())) {
        if (Location.kind(field) == Location.REFERENCE) {
          Memory.putReference(copy, field, tx.readReference(source, field));
        } else {
          Memory.putBits(copy, field, tx.read(source, field));
        }
      }
    }
    return copy;
  }

  private static MethodHandle rawClone() {
    try {
      return Trusted.LOOKUP.findSpecial(
          Object.class, "clone", MethodType.methodType(Object.class), Object.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link Object.clone", e);
    }
  }

  private static final class TrackedFields extends ClassValue<long[]> {
    private final TwinRules rules;

    TrackedFields(TwinRules rules) {
      this.rules = rules;
    }

    @Override
    protected long[] computeValue(Class<?> type) {
      long[] locations = type.getSuperclass() == null ? new long[0] : get(type.getSuperclass());
      for (Member field : rules.models().of(type).fields()) {
        if (!field.is(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL) && !rules.isUntracked(field)) {
          locations = Arrays.copyOf(locations, locations.length + 1);
          locations[locations.length - 1] = field.owner().locationOf(field);
        }
      }
      return locations;
    }
  }
}
