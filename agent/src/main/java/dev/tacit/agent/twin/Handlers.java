package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.Restart;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Routes exception handlers through short stubs at the end of the method. A stub lets a restart
 * pass unseen, releasing only the monitors on its way, and gives a caught exception its original
 * frames.
 */
final class Handlers {
  private final TwinMethod method;
  private final List<TryCatchBlockNode> blocks;

  /** Handlers that only release a monitor and throw again. */
  private final Set<LabelNode> releases = new HashSet<>();

  /** For each handler, the release that guards the monitor around it, if any. */
  private final Map<LabelNode, LabelNode> enclosingRelease = new HashMap<>();

  private final Set<TryCatchBlockNode> selfCovering = new HashSet<>();

  /** Reads the method before any instruction is replaced. */
  Handlers(TwinMethod method) {
    this.method = method;
    this.blocks = new ArrayList<>();
    for (TryCatchBlockNode block : method.node.tryCatchBlocks) {
      if (coversLiveCode(block)) {
        blocks.add(block);
        AbstractInsnNode exit = block.type == null ? soleMonitorExit(block.handler) : null;
        if (exit != null) {
          releases.add(block.handler);
          method.releaseExits.add(exit);
        }
      }
    }
    for (TryCatchBlockNode block : blocks) {
      if (covers(block, block.handler) && indexOf(block.start) == indexOf(block.handler)) {
        selfCovering.add(block);
      }
      for (TryCatchBlockNode outer : blocks) {
        if (outer.handler != block.handler
            && releases.contains(outer.handler)
            && covers(outer, block.handler)) {
          enclosingRelease.putIfAbsent(block.handler, outer.handler);
        }
      }
    }
  }

  void rewrite() {
    List<TryCatchBlockNode> rewritten = new ArrayList<>();
    Map<LabelNode, LabelNode> stubs = new HashMap<>();
    for (TryCatchBlockNode block : blocks) {
      boolean direct = releases.contains(block.handler) && selfCovering.contains(block);
      rewritten.add(
          new TryCatchBlockNode(
              block.start,
              block.end,
              direct ? block.handler : stubOf(block.handler, stubs, rewritten),
              block.type));
    }
    method.node.tryCatchBlocks = rewritten;
  }

  private LabelNode stubOf(
      LabelNode handler, Map<LabelNode, LabelNode> stubs, List<TryCatchBlockNode> table) {
    LabelNode known = stubs.get(handler);
    if (known != null || (releases.contains(handler) && !Monitors.tracksBlocks(method))) {
      return known != null ? known : handler;
    }
    LabelNode stub = new LabelNode();
    LabelNode end = new LabelNode();
    stubs.put(handler, stub);
    Code code = new Code().add(stub);
    if (releases.contains(handler)) {
      closeBlock(code, handler, table);
    } else {
      filter(code, handler);
    }
    method.node.instructions.add(code.add(end).list);
    LabelNode release = enclosingRelease.get(handler);
    if (release != null && !releases.contains(handler)) {
      table.add(new TryCatchBlockNode(stub, end, stubOf(release, stubs, table), null));
    }
    return stub;
  }

  /** An error takes no call on its way to the handler: the stack may be exhausted. */
  private void filter(Code code, LabelNode handler) {
    LabelNode restart = new LabelNode();
    // stack: throwable
    code.op(Opcodes.DUP)
        .add(new TypeInsnNode(Opcodes.INSTANCEOF, Type.getInternalName(Restart.class)))
        .jump(Opcodes.IFNE, restart);
    if (catchesByType(handler)) {
      code.op(Opcodes.DUP)
          .add(new TypeInsnNode(Opcodes.INSTANCEOF, "java/lang/Exception"))
          .jump(Opcodes.IFEQ, handler);
      method
          .tx(code.op(Opcodes.DUP))
          .call(CommonBarriers.class, "caught", "(" + Code.OBJECT + Code.TX + ")V");
    }
    code.jump(Opcodes.GOTO, handler).add(restart).cast("java/lang/Throwable").op(Opcodes.ATHROW);
  }

  /** The monitor must be released even if noting the block's end fails. */
  private void closeBlock(Code code, LabelNode handler, List<TryCatchBlockNode> table) {
    int thrown = method.newLocal();
    LabelNode start = new LabelNode();
    LabelNode resume = new LabelNode();
    LabelNode failed = new LabelNode();
    Monitors.exitBlock(code.store(Erasure.OBJECT, thrown).add(start))
        .add(resume)
        .load(Erasure.OBJECT, thrown)
        .jump(Opcodes.GOTO, handler);
    code.add(failed).op(Opcodes.POP).jump(Opcodes.GOTO, resume);
    table.add(new TryCatchBlockNode(start, resume, failed, null));
  }

  private boolean catchesByType(LabelNode handler) {
    for (TryCatchBlockNode block : blocks) {
      if (block.handler == handler && block.type != null) {
        return true;
      }
    }
    return false;
  }

  private boolean coversLiveCode(TryCatchBlockNode block) {
    for (AbstractInsnNode next = block.start;
        next != null && next != block.end;
        next = next.getNext()) {
      if (next.getOpcode() >= 0 && method.origins.isReachable(next)) {
        return true;
      }
    }
    return false;
  }

  private boolean covers(TryCatchBlockNode block, LabelNode label) {
    return indexOf(block.start) <= indexOf(label) && indexOf(label) < indexOf(block.end);
  }

  private int indexOf(LabelNode label) {
    return method.node.instructions.indexOf(label);
  }

  /** The handler's {@code monitorexit}, if it throws again with no call, branch or field write. */
  private static @Nullable AbstractInsnNode soleMonitorExit(LabelNode handler) {
    AbstractInsnNode exit = null;
    for (AbstractInsnNode next = handler; next != null; next = next.getNext()) {
      int opcode = next.getOpcode();
      if (opcode == Opcodes.ATHROW) {
        return exit;
      }
      if (opcode == Opcodes.MONITOREXIT) {
        exit = next;
      } else if (opcode >= Opcodes.IFEQ && opcode != Opcodes.CHECKCAST) {
        return null;
      }
    }
    return null;
  }
}
