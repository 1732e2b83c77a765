package dev.tacit.agent.twin;

import dev.tacit.runtime.core.engine.optimistic.OptimisticTx;
import dev.tacit.runtime.core.engine.optimistic.Sandbox;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Writes the checks of the {@link Sandbox} that stand in a twin's own code. */
final class SandboxChecks {
  private static final String TX = Type.getDescriptor(OptimisticTx.class);

  private final TwinMethod method;
  private final Set<AbstractInsnNode> turns;
  private final int turnCount;

  /** Reads the method before any instruction is replaced. */
  SandboxChecks(TwinMethod method) {
    this.method = method;
    this.turns = SafePoints.backwardJumps(method.node);
    for (TryCatchBlockNode block : method.node.tryCatchBlocks) {
      AbstractInsnNode again = throwsBackTo(block);
      if (again != null) {
        turns.add(again);
      }
    }
    this.turnCount = turns.isEmpty() ? -1 : method.newLocal();
  }

  /** What must come before one of the original's instructions. */
  Code before(AbstractInsnNode instruction) {
    Code code = new Code();
    if (turns.contains(instruction)) {
      LabelNode unchecked = new LabelNode();
      code.add(new IincInsnNode(turnCount, 1)).load(Type.INT_TYPE, turnCount);
      Slots.push(code, Sandbox.TURNS_MASK).op(Opcodes.IAND).jump(Opcodes.IFNE, unchecked);
      validate(method, code).add(unchecked);
    }
    int opcode = instruction.getOpcode();
    if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN && !turns.isEmpty()) {
      return method
          .tx(code.load(Type.INT_TYPE, turnCount))
          .call(Sandbox.class, "afterTurns", "(I" + TX + ")V");
    } else if (instruction instanceof MethodInsnNode call) {

      // The link layer guards every other call.
      boolean polymorphic =
          call.owner.equals("java/lang/invoke/MethodHandle")
              || call.owner.equals("java/lang/invoke/VarHandle");
      return polymorphic ? validate(method, code) : code;
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      boolean makesLambda = call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory");
      return makesLambda ? code : validate(method, code);
    } else if (opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY) {
      // In the twin itself, so that each allocation has its own profile.
      LabelNode small = new LabelNode();
      Slots.push(code.op(Opcodes.DUP), Sandbox.SMALL_ARRAY).jump(Opcodes.IF_ICMPLE, small);
      return validate(method, code).add(small);
    }
    return opcode == Opcodes.MULTIANEWARRAY ? validate(method, code) : code;
  }

  /** Adds to the prologue. */
  Code atEntry(Code code) {
    return turns.isEmpty() ? code : code.op(Opcodes.ICONST_0).store(Type.INT_TYPE, turnCount);
  }

  static Code validate(TwinMethod method, Code code) {
    return method.flavor.isSandboxed()
        ? method.tx(code).callOn(OptimisticTx.class, "validate", "()V")
        : code;
  }

  /** Before a write to an untracked field. Stack: the value, which stays. */
  static Code beforeUntrackedWrite(TwinMethod method, Code code, boolean reference) {
    return reference && method.flavor.isSandboxed()
        ? method
            .tx(code.op(Opcodes.DUP))
            .call(Sandbox.class, "handOver", "(" + Code.OBJECT + Code.TX + ")V")
        : validate(method, code);
  }

  static Code beforeFinalizer(TwinMethod method, Code code) {
    return method.flavor.isSandboxed()
        ? method.tx(code).call(Sandbox.class, "stopTearing", "(" + TX + ")V")
        : code;
  }

  /**
   * A handler that covers later code can loop with no jump. Returns the handler's first
   * instruction, unless that code only releases a monitor, as in javac's own handlers.
   */
  private @Nullable AbstractInsnNode throwsBackTo(TryCatchBlockNode block) {
    InsnList code = method.node.instructions;
    int first = Math.max(code.indexOf(block.handler), code.indexOf(block.start));
    for (int i = first; i < code.indexOf(block.end); i++) {
      int opcode = code.get(i).getOpcode();
      if (opcode >= 0
          && opcode != Opcodes.ASTORE
          && opcode != Opcodes.ALOAD
          && opcode != Opcodes.MONITOREXIT) {
        AbstractInsnNode start = block.handler;
        while (start.getOpcode() < 0) {
          start = start.getNext();
        }
        return start;
      }
    }
    return null;
  }
}
