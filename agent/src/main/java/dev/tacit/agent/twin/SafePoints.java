package dev.tacit.agent.twin;

import dev.tacit.runtime.core.engine.SpeculativeTx;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/** Where a polling twin asks whether it should make way. */
final class SafePoints {
  private SafePoints() {}

  /** Every loop has one of these. */
  static Set<AbstractInsnNode> backwardJumps(MethodNode method) {
    Set<AbstractInsnNode> passed = new HashSet<>();
    Set<AbstractInsnNode> jumps = new HashSet<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LabelNode) {
        passed.add(instruction);
      } else if (!Collections.disjoint(passed, targets(instruction))) {
        jumps.add(instruction);
      }
    }
    return jumps;
  }

  /** Takes the transaction from the stack. */
  static Code poll(Code code) {
    return code.callOn(SpeculativeTx.class, "poll", "()V");
  }

  static List<LabelNode> targets(AbstractInsnNode instruction) {
    List<LabelNode> targets = new ArrayList<>();
    if (instruction instanceof JumpInsnNode jump) {
      targets.add(jump.label);
    } else if (instruction instanceof TableSwitchInsnNode table) {
      targets.addAll(table.labels);
      targets.add(table.dflt);
    } else if (instruction instanceof LookupSwitchInsnNode lookup) {
      targets.addAll(lookup.labels);
      targets.add(lookup.dflt);
    }
    return targets;
  }
}
