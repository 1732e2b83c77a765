package dev.tacit.agent.twin;

import dev.tacit.runtime.core.engine.SpeculativeTx;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Makes a counting twin add up the instructions that the original would have executed. */
final class BytecodeCounts {
  /** Counts might push a longer method past the JVM's limit, so it counts as run once through. */
  private static final int LONGEST_METHOD = 2000;

  private final MethodNode method;

  /** The length of each basic block, by the label or jump that it follows; null for the first. */
  private final Map<@Nullable AbstractInsnNode, Integer> blocks = new LinkedHashMap<>();

  /** Measures the blocks, before the method is rewritten. */
  BytecodeCounts(MethodNode method, Origins origins) {
    this.method = method;
    Set<LabelNode> entries = new HashSet<>();
    for (AbstractInsnNode instruction : method.instructions) {
      entries.addAll(SafePoints.targets(instruction));
    }
    for (TryCatchBlockNode handled : method.tryCatchBlocks) {
      entries.add(handled.handler);
    }
    boolean byBlock = method.instructions.size() <= LONGEST_METHOD;
    AbstractInsnNode anchor = null;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() >= 0 && origins.isReachable(instruction)) {
        blocks.put(anchor, blocks.getOrDefault(anchor, 0) + 1);
      }
      if (byBlock && (instruction instanceof JumpInsnNode || entries.contains(instruction))) {
        anchor = instruction;
      }
    }
  }

  /** Adds the counts, after the method is rewritten. */
  void insert(TwinMethod twin) {
    for (Map.Entry<@Nullable AbstractInsnNode, Integer> block : blocks.entrySet()) {
      InsnList count =
          twin.tx(new Code())
              .constant(block.getValue())
              .callOn(SpeculativeTx.class, "count", "(I)V")
              .list;
      if (block.getKey() == null) {
        method.instructions.insert(count);
      } else if (method.instructions.contains(block.getKey())) {
        method.instructions.insert(block.getKey(), count);
      }
    }
  }
}
