package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.Role;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.inplace.InPlaceBarriers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;

/** Rewrites monitors. They are really taken, after the transaction has been told. */
final class Monitors {
  private Monitors() {}

  /** Tells whether the method's blocks are the application's, whose writes can be undone. */
  static boolean tracksBlocks(TwinMethod method) {
    return method.twinClass.role == Role.APPLICATION
        && !method.flavor.speculates()
        && !method.rules.elidesMonitors(method.owner);
  }

  static @Nullable Code replace(TwinMethod method, AbstractInsnNode instruction) {
    if (method.rules.elidesMonitors(method.owner)) {
      return instruction.getOpcode() == Opcodes.MONITOREXIT
          ? new Code().op(Opcodes.POP)
          : new Code()
              .call(Objects.class, "requireNonNull", "(" + Code.OBJECT + ")" + Code.OBJECT)
              .op(Opcodes.POP);
    }
    if (instruction.getOpcode() == Opcodes.MONITOREXIT) {
      return tracksBlocks(method) && !method.releaseExits.contains(instruction)
          ? exitBlock(new Code()).op(Opcodes.MONITOREXIT)
          : null;
    }
    Code code = new Code().op(Opcodes.DUP);
    if (tracksBlocks(method)) {
      code.call(InPlaceBarriers.class, "enterBlock", "(" + Code.OBJECT + ")V");
    } else {
      method
          .tx(code.constant("a monitor in " + method.owner.getName() + "." + method.node.name))
          .call(
              CommonBarriers.class,
              "beforeMonitor",
              "(" + Code.OBJECT + "Ljava/lang/String;" + Code.TX + ")V");
    }
    return code.op(Opcodes.MONITORENTER);
  }

  static Code exitBlock(Code code) {
    return code.call(InPlaceBarriers.class, "exitBlock", "()V");
  }
}
