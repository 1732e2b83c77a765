package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.Coverage;
import dev.tacit.agent.classes.Erasure;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Finds which values of a method are objects that it made, and whether they are handed on. An
 * object that is only ever a receiver or the base of an access needs neither barriers nor a place
 * in the transaction's logs, which leaves the JIT free to remove it.
 */
final class Origins {
  private static final long FOREIGN = 1;
  private static final long THIS = 2;

  /** A coverage agent's probes. They count as own, so they have no barriers. */
  private static final long PROBES = 4;

  private static final int FIXED_ORIGINS = 3;

  private final IdentityHashMap<AbstractInsnNode, Long> bits = new IdentityHashMap<>();
  private final IdentityHashMap<AbstractInsnNode, Frame<BasicValue>> frames =
      new IdentityHashMap<>();
  private final Map<Long, AbstractInsnNode> iteratorCalls = new HashMap<>();
  private final Variant variant;
  private long escaped;

  Origins(String owner, MethodNode method, Variant variant) throws AnalyzerException {
    this.variant = variant;
    AbstractInsnNode[] code = method.instructions.toArray();
    for (AbstractInsnNode instruction : code) {
      if ((allocates(instruction) || asksForIterator(instruction))
          && bits.size() < Long.SIZE - FIXED_ORIGINS) {
        long bit = 1L << (FIXED_ORIGINS + bits.size());
        bits.put(instruction, bit);
        if (!allocates(instruction)) {
          iteratorCalls.put(bit, instruction);
        }
      }
    }
    for (AbstractInsnNode instruction : code) {
      if (instruction.getOpcode() == Opcodes.MONITOREXIT) {
        // A rollback would take an unlogged write to what the block shared for another thread's.
        bits.values().retainAll(iteratorCalls.keySet());
      }
    }
    Frame<BasicValue>[] analysed =
        new Analyzer<>(new Tracker((method.access & Opcodes.ACC_STATIC) == 0))
            .analyze(owner, method);
    for (int i = 0; i < code.length; i++) {
      if (analysed[i] != null) {
        frames.put(code[i], analysed[i]);
        noteUses(code[i], analysed[i]);
      }
    }
  }

  boolean isReachable(AbstractInsnNode instruction) {
    return frames.containsKey(instruction);
  }

  /** Tells whether the operand, counted from the top of the stack, was made in this scope. */
  boolean isOwn(AbstractInsnNode instruction, int depth) {
    long origins = operand(instruction, depth).origins;
    return isSingle(origins)
        && !iteratorCalls.containsKey(origins)
        && (origins != THIS || variant == Variant.OWN_RECEIVER);
  }

  /** Tells whether the operand is own, and has not been noted. */
  boolean isUnnoted(AbstractInsnNode instruction, int depth) {
    return isOwn(instruction, depth) && (operand(instruction, depth).origins & escaped) == 0;
  }

  boolean isThis(AbstractInsnNode instruction, int depth) {
    return operand(instruction, depth).origins == THIS;
  }

  /** The {@code iterator()} call that the operand came from, if this method keeps it to itself. */
  @Nullable AbstractInsnNode iteratorCall(AbstractInsnNode instruction, int depth) {
    long origins = operand(instruction, depth).origins;
    return (origins & escaped) == 0 ? iteratorCalls.get(origins) : null;
  }

  /** Tells whether what this allocation or {@code iterator()} call gives is handed on. */
  boolean escapes(AbstractInsnNode origin) {
    return (bits.getOrDefault(origin, FOREIGN) & (escaped | FOREIGN)) != 0;
  }

  boolean receiverEscapes() {
    return (escaped & THIS) != 0;
  }

  /** Tells whether this {@code areturn} gives an object that the method has made. */
  boolean returnsNew(AbstractInsnNode exit) {
    return isAllocation(operand(exit, 0).origins);
  }

  /** The operand's type if it is an array, erased; otherwise some other type. */
  Type typeOf(AbstractInsnNode instruction, int depth) {
    return operand(instruction, depth).getType();
  }

  private Value operand(AbstractInsnNode instruction, int depth) {
    return operand(Objects.requireNonNull(frames.get(instruction)), depth);
  }

  private static Value operand(Frame<BasicValue> frame, int depth) {
    return (Value) frame.getStack(frame.getStackSize() - 1 - depth);
  }

  private static boolean isSingle(long origins) {
    return origins != FOREIGN && Long.bitCount(origins) == 1;
  }

  private boolean isAllocation(long origins) {
    return isSingle(origins)
        && (origins & (THIS | PROBES)) == 0
        && !iteratorCalls.containsKey(origins);
  }

  private static boolean allocates(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode == Opcodes.NEW || opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY;
  }

  private static boolean asksForIterator(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && call.name.equals("iterator")
        && call.desc.equals("()Ljava/util/Iterator;")
        && (call.getOpcode() == Opcodes.INVOKEINTERFACE
            || call.getOpcode() == Opcodes.INVOKEVIRTUAL);
  }

  private void noteUses(AbstractInsnNode instruction, Frame<BasicValue> frame) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      int arguments = Type.getArgumentCount(call.desc);
      handOn(frame, arguments);
      if (opcode != Opcodes.INVOKESTATIC) {
        Value receiver = operand(frame, arguments);
        escaped |=
            isSingle(receiver.origins) && receiver.getType().getSort() != Type.ARRAY
                ? 0
                : receiver.origins;
      }
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      handOn(frame, Type.getArgumentCount(call.desc));
    } else if (opcode == Opcodes.GETFIELD) {
      useAsBase(operand(frame, 0));
    } else if (opcode == Opcodes.PUTFIELD
        || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)) {
      handOn(frame, 1);
      useAsBase(operand(frame, 1));
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      handOn(frame, 1);
      useAsBase(operand(frame, 2));
    } else if (opcode == Opcodes.ARETURN) {
      long origins = operand(frame, 0).origins;
      escaped |= variant == Variant.YIELDS_NEW && isAllocation(origins) ? 0 : origins;
    } else if (opcode == Opcodes.PUTSTATIC
        || opcode == Opcodes.ATHROW
        || opcode == Opcodes.MONITORENTER) {
      handOn(frame, 1);
    }
  }

  private void handOn(Frame<BasicValue> frame, int operands) {
    for (int depth = 0; depth < operands; depth++) {
      escaped |= operand(frame, depth).origins;
    }
  }

  /** A base that may be one of several objects gets a barrier, which must know them all. */
  private void useAsBase(Value base) {
    escaped |=
        isSingle(base.origins) && !iteratorCalls.containsKey(base.origins) ? 0 : base.origins;
  }

  /** A value, with one bit for each place that it may have come from. */
  private static final class Value extends BasicValue {
    final long origins;

    Value(@Nullable Type type, long origins) {
      super(type);
      this.origins = origins;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Value value
          && origins == value.origins
          && Objects.equals(getType(), value.getType());
    }

    @Override
    public int hashCode() {
      return Objects.hash(getType(), origins);
    }

    @Override
    public int getSize() {
      return getType() == null ? 1 : getType().getSize();
    }
  }

  private final class Tracker extends BasicInterpreter {
    private final boolean hasReceiver;

    Tracker(boolean hasReceiver) {
      super(Opcodes.ASM9);
      this.hasReceiver = hasReceiver;
    }

    @Override
    public @Nullable BasicValue newValue(@Nullable Type type) {
      if (type == null || type.equals(NULL_TYPE)) {
        return new Value(type, FOREIGN);
      }
      return type.getSort() == Type.ARRAY
          ? new Value(Erasure.array(type), FOREIGN)
          : from(null, super.newValue(type));
    }

    @Override
    public @Nullable BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
      return hasReceiver && local == 0 ? new Value(Erasure.OBJECT, THIS) : newValue(type);
    }

    @Override
    public @Nullable BasicValue newOperation(AbstractInsnNode instruction)
        throws AnalyzerException {
      return from(instruction, super.newOperation(instruction));
    }

    @Override
    public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
        throws AnalyzerException {
      BasicValue result = super.unaryOperation(instruction, value);
      return instruction.getOpcode() == Opcodes.CHECKCAST
          ? new Value(result.getType(), ((Value) value).origins)
          : from(instruction, result);
    }

    @Override
    public @Nullable BasicValue binaryOperation(
        AbstractInsnNode instruction, BasicValue first, BasicValue second)
        throws AnalyzerException {
      if (instruction.getOpcode() == Opcodes.AALOAD) {
        return newValue(ExactTypes.elementOf(first.getType()));
      }
      return from(instruction, super.binaryOperation(instruction, first, second));
    }

    @Override
    public @Nullable BasicValue naryOperation(
        AbstractInsnNode instruction, List<? extends BasicValue> values) throws AnalyzerException {
      return from(instruction, super.naryOperation(instruction, values));
    }

    @Override
    public BasicValue merge(BasicValue first, BasicValue second) {
      return first.equals(second)
          ? first
          : new Value(
              ExactTypes.common(first.getType(), second.getType()),
              ((Value) first).origins | ((Value) second).origins);
    }

    private @Nullable BasicValue from(
        @Nullable AbstractInsnNode instruction, @Nullable BasicValue value) {
      long origin = Coverage.givesProbes(instruction) ? PROBES : FOREIGN;
      return value == null
          ? null
          : new Value(value.getType(), bits.getOrDefault(instruction, origin));
    }
  }
}
