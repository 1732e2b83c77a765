package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.diag.TwinNames;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Cuts a twin that has outgrown the JVM's 64 KB into parts, and writes a driver that runs them.
 *
 * <p>Locals live in {@link Slots}. A part takes a position in the twin's code, runs from there, and
 * returns the position at which control leaves it, with the operand stack saved in further slots. A
 * monitor must be released by the frame that took it, so the driver handles those.
 */
final class SplitMethod {
  /** What a part returns instead of a position. */
  static final int RETURN = -1;

  static final int ENTER = -2;
  static final int EXIT = -3;

  static final String PART = "(I[J[Ljava/lang/Object;)I";

  /** Instructions in a part: few enough that the JIT will still compile most. */
  static final int PART_LENGTH = 1000;

  /** Room for what the twin writer has added to the original's operands. */
  private static final int EXTRA_STACK = 8;

  final MethodNode twin;
  final AbstractInsnNode[] code;
  final @Nullable Frame<BasicValue>[] frames;

  /** The slots after the locals: the result or monitor, where to go on after it, the stack. */
  final int operandSlot;

  final int resumeSlot;
  final int stackSlot;

  /** The positions at which a part is entered. */
  final BitSet entries = new BitSet();

  SplitMethod(String owner, MethodNode twin) throws AnalyzerException {
    this.twin = twin;
    twin.maxStack += EXTRA_STACK;
    this.code = twin.instructions.toArray();
    this.frames = new Analyzer<>(new ExactTypes()).analyze(owner, twin);
    this.operandSlot = twin.maxLocals;
    this.resumeSlot = operandSlot + 1;
    this.stackSlot = operandSlot + 2;
  }

  /** Writes the driver under the twin's name, and parts that stack traces know as the original. */
  void write(ClassVisitor target, String owner, String originalName) {
    List<MethodPart> parts = new ArrayList<>();
    entries.set(0);
    int line = 0;
    for (int start = 0; start < code.length; start += PART_LENGTH) {
      int end = Math.min(code.length, start + PART_LENGTH);
      parts.add(new MethodPart(this, start, end, line));
      for (int i = start; i < end; i++) {
        line = code[i] instanceof LineNumberNode number ? number.line : line;
      }
    }
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).finish(TwinNames.methodName(originalName, i)).accept(target);
    }
    driver(owner, originalName, parts.size()).accept(target);
  }

  int positionOf(LabelNode label) {
    return twin.instructions.indexOf(label);
  }

  List<TryCatchBlockNode> blocks() {
    return twin.tryCatchBlocks;
  }

  private MethodNode driver(String owner, String originalName, int partCount) {
    int position = Type.getArgumentsAndReturnSizes(twin.desc) >> 2;
    Slots slots = new Slots(position + 1);
    Code driver = saveArguments(slots).op(Opcodes.ICONST_0);
    LabelNode next = new LabelNode();
    LabelNode enter = new LabelNode();
    LabelNode exit = new LabelNode();
    LabelNode done = new LabelNode();
    LabelNode run = new LabelNode();
    LabelNode[] parts = new LabelNode[partCount];
    for (int i = 0; i < partCount; i++) {
      parts[i] = new LabelNode();
    }
    // stack: position
    driver.add(next).op(Opcodes.DUP).store(Type.INT_TYPE, position);
    driver.add(new TableSwitchInsnNode(EXIT, RETURN, run, exit, enter, done)).add(run);
    driver.load(Type.INT_TYPE, position).constant(PART_LENGTH).op(Opcodes.IDIV);
    driver.add(new TableSwitchInsnNode(0, partCount - 1, done, parts));
    for (int i = 0; i < partCount; i++) {
      String name = TwinNames.methodName(originalName, i);
      driver
          .add(parts[i])
          .load(Type.INT_TYPE, position)
          .load(Erasure.OBJECT, slots.bitsLocal())
          .load(Erasure.OBJECT, slots.bitsLocal() + 1)
          .add(new MethodInsnNode(Opcodes.INVOKESTATIC, owner, name, PART))
          .jump(Opcodes.GOTO, next);
    }
    for (LabelNode request : List.of(enter, exit)) {
      slots
          .load(driver.add(request), Erasure.OBJECT, operandSlot)
          .op(request == enter ? Opcodes.MONITORENTER : Opcodes.MONITOREXIT);
      slots.load(driver, Type.INT_TYPE, resumeSlot).jump(Opcodes.GOTO, next);
    }
    Type result = Type.getReturnType(twin.desc);
    driver.add(done);
    if (result.getSort() != Type.VOID) {
      slots.load(driver, result, operandSlot);
    }
    MethodNode node = new MethodNode(twin.access, twin.name, twin.desc, null, null);
    node.instructions = driver.op(result.getOpcode(Opcodes.IRETURN)).list;
    return node;
  }

  private Code saveArguments(Slots slots) {
    Code saving = new Code();
    Slots.push(saving, stackSlot + twin.maxStack)
        .op(Opcodes.DUP)
        .add(new IntInsnNode(Opcodes.NEWARRAY, Opcodes.T_LONG))
        .store(Erasure.OBJECT, slots.bitsLocal())
        .add(new TypeInsnNode(Opcodes.ANEWARRAY, Erasure.OBJECT.getInternalName()))
        .store(Erasure.OBJECT, slots.bitsLocal() + 1);
    int local = 0;
    for (Type parameter : Type.getArgumentTypes(twin.desc)) {
      slots.store(saving.load(parameter, local), parameter, local);
      local += parameter.getSize();
    }
    return saving;
  }
}
