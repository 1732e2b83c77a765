package dev.tacit.agent.twin;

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
    if (!method.flavor.logsReads()
        || method.origins.isOwn(load, 1)
        || array.getSort() != Type.ARRAY) {
      return null;
    }
    int kind = load.getOpcode() - Opcodes.IALOAD;
    return method
        .barrier(new Code(), "load", ARRAYS.get(kind) + "I", VALUES.get(kind))
        .castIfArray(Type.getType(array.getDescriptor().substring(1)));
  }

  static @Nullable Code store(TwinMethod method, AbstractInsnNode store) {
    if (method.origins.isOwn(store, 2)) {
      return null;
    }
    int kind = store.getOpcode() - Opcodes.IASTORE;
    return method.barrier(new Code(), "store", ARRAYS.get(kind) + "I" + VALUES.get(kind), "V");
  }
}
