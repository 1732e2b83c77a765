package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/**
 * Finds what the verifier knows of each value in a finished twin, as far as the twin relies on it:
 * array types, the results of casts, and the engine's own classes.
 */
final class ExactTypes extends BasicInterpreter {
  private static final Set<Type> RELIED_ON =
      Set.of(
          NULL_TYPE,
          Type.getType(Class.class),
          Type.getType(String.class),
          Type.getType(InPlaceTx.class),
          Type.getType(Tx.class));

  ExactTypes() {
    super(Opcodes.ASM9);
  }

  @Override
  public @Nullable BasicValue newValue(@Nullable Type type) {
    if (type != null && type.getSort() == Type.ARRAY) {
      return new BasicValue(Erasure.array(type));
    }
    return type != null && RELIED_ON.contains(type) ? new BasicValue(type) : super.newValue(type);
  }

  @Override
  public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    return instruction.getOpcode() == Opcodes.CHECKCAST
        ? new BasicValue(Type.getObjectType(((TypeInsnNode) instruction).desc))
        : super.unaryOperation(instruction, value);
  }

  @Override
  public @Nullable BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    return instruction.getOpcode() == Opcodes.AALOAD
        ? newValue(elementOf(first.getType()))
        : super.binaryOperation(instruction, first, second);
  }

  @Override
  public BasicValue merge(BasicValue first, BasicValue second) {
    return first.equals(second) ? first : new BasicValue(common(first.getType(), second.getType()));
  }

  /** An array that can only be null gives only null. */
  static Type elementOf(@Nullable Type array) {
    return array != null && array.getSort() == Type.ARRAY
        ? Type.getType(array.getDescriptor().substring(1))
        : NULL_TYPE;
  }

  /** What two types have in common, without loading a class; null if they cannot meet. */
  static @Nullable Type common(@Nullable Type first, @Nullable Type second) {
    if (first == null
        || second == null
        || !Erasure.isReference(first)
        || !Erasure.isReference(second)) {
      return Objects.equals(first, second) ? first : null;
    }
    if (first.equals(second) || second.equals(NULL_TYPE) || first.equals(NULL_TYPE)) {
      return first.equals(NULL_TYPE) ? second : first;
    }
    return Type.getType(
        "[".repeat(Math.min(referenceDepth(first), referenceDepth(second)))
            + Erasure.OBJECT.getDescriptor());
  }

  /** How many dimensions of an array hold references. */
  private static int referenceDepth(Type type) {
    return type.getSort() != Type.ARRAY
        ? 0
        : type.getDimensions() - (Erasure.isReference(type.getElementType()) ? 0 : 1);
  }
}
