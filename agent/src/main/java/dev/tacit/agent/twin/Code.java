package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.engine.Tx;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A short run of instructions under construction. */
final class Code {
  static final String OBJECT = "Ljava/lang/Object;";
  static final String TX = Type.getDescriptor(Tx.class);

  final InsnList list = new InsnList();

  Code add(AbstractInsnNode instruction) {
    list.add(instruction);
    return this;
  }

  Code op(int... opcodes) {
    for (int opcode : opcodes) {
      list.add(new InsnNode(opcode));
    }
    return this;
  }

  Code constant(Object value) {
    return add(new LdcInsnNode(value));
  }

  Code load(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), local));
  }

  Code store(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), local));
  }

  Code jump(int opcode, LabelNode target) {
    return add(new JumpInsnNode(opcode, target));
  }

  Code cast(String internalName) {
    return add(new TypeInsnNode(Opcodes.CHECKCAST, internalName));
  }

  /** Gives an erased value back its array type, which is all that the verifier needs of it. */
  Code castIfArray(Type type) {
    return type.getSort() == Type.ARRAY ? cast(Erasure.array(type).getInternalName()) : this;
  }

  Code call(Class<?> owner, String name, String descriptor) {
    return add(
        new MethodInsnNode(Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor));
  }

  Code callOn(Class<?> owner, String name, String descriptor) {
    return add(
        new MethodInsnNode(Opcodes.INVOKEVIRTUAL, Type.getInternalName(owner), name, descriptor));
  }

  /** Turns a primitive into the bits that a barrier takes. */
  Code toBits(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> this;
      case Type.DOUBLE -> call(Double.class, "doubleToRawLongBits", "(D)J");
      case Type.FLOAT -> call(Float.class, "floatToRawIntBits", "(F)I").op(Opcodes.I2L);
      default -> op(Opcodes.I2L);
    };
  }

  /** Turns the bits that a barrier gave into a primitive. */
  Code fromBits(Type type) {
    return switch (type.getSort()) {
      case Type.LONG -> this;
      case Type.DOUBLE -> call(Double.class, "longBitsToDouble", "(J)D");
      case Type.FLOAT -> op(Opcodes.L2I).call(Float.class, "intBitsToFloat", "(I)F");
      default -> op(Opcodes.L2I);
    };
  }

  /** Swaps a value of this type on top of the stack with the reference under it. */
  Code raiseBase(Type value) {
    return value.getSize() == 1 ? op(Opcodes.SWAP) : op(Opcodes.DUP2_X1, Opcodes.POP2);
  }

  /** Swaps the reference on top of the stack with a value of this type under it. */
  Code lowerBase(Type value) {
    return value.getSize() == 1 ? op(Opcodes.SWAP) : op(Opcodes.DUP_X2, Opcodes.POP);
  }
}
