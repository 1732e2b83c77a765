package dev.tacit.agent.analysis;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** What JaCoCo adds to a class. It is JaCoCo's own business: never undone, never a conflict. */
public final class Coverage {
  private Coverage() {}

  /** Tells whether JaCoCo added the member of this name. */
  public static boolean isAdded(String name) {
    return name.startsWith("$jacoco");
  }

  /** Tells whether the instruction pushes the array of probes, in an old class or a new one. */
  public static boolean givesProbes(@Nullable AbstractInsnNode instruction) {
    return (instruction instanceof MethodInsnNode call && isAdded(call.name))
        || (instruction instanceof LdcInsnNode load
            && load.cst instanceof ConstantDynamic constant
            && isAdded(constant.getName()));
  }
}
