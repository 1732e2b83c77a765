package dev.tacit.agent.twin;

import dev.tacit.runtime.core.engine.inplace.InPlaceBarriers;
import dev.tacit.runtime.core.engine.norec.NorecBarriers;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/** Rewrites array loads and stores. */
final class ArrayAccesses {
  // In the order of the opcodes. One instruction serves both byte and boolean arrays.
  private static final List<String> ARRAYS =
      List.of("[I", "[J", "[F", "[D", "[" + Code.OBJECT, Code.OBJECT, "[C", "[S");
  private static final List<String> VALUES =
      List.of("I", "J", "F", "D", Code.OBJECT, "I", "I", "I");

  private ArrayAccesses() {}

  static @Nullable Code load(TwinMethod method, AbstractInsnNode load) {
    Type array = method.origins.typeOf(load, 1);
    // What is loaded from an array that can only be null must keep its type of null.
    if (!method.flavor.speculates()
        || method.origins.isOwn(load, 1)
        || array.getSort() != Type.ARRAY) {
      return null;
    }
    int kind = load.getOpcode() - Opcodes.IALOAD;
    return method
        .tx(new Code())
        .call(
            NorecBarriers.class,
            "load",
            "(" + ARRAYS.get(kind) + "I" + Code.SPECULATIVE_TX + ")" + VALUES.get(kind))
        .castIfArray(Type.getType(array.getDescriptor().substring(1)));
  }

  static @Nullable Code store(TwinMethod method, AbstractInsnNode store) {
    if (method.origins.isOwn(store, 2)) {
      return null;
    }
    int kind = store.getOpcode() - Opcodes.IASTORE;
    String operands = "(" + ARRAYS.get(kind) + "I" + VALUES.get(kind);
    return method.flavor.speculates()
        ? method
            .tx(new Code())
            .call(NorecBarriers.class, "store", operands + Code.SPECULATIVE_TX + ")V")
        : new Code().call(InPlaceBarriers.class, "store", operands + ")V");
  }
}
