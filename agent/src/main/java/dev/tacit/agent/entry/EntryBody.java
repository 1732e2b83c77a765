package dev.tacit.agent.entry;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.linkage.Linkage;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/** The code of an entry: one call to the method's runner, with every reference erased. */
final class EntryBody {
  private static final String LINKAGE = Type.getInternalName(Linkage.class);
  private static final Handle BOOTSTRAP =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          LINKAGE,
          "entry",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/String;)Ljava/lang/invoke/CallSite;",
          false);

  private EntryBody() {}

  /** Takes a method with its original code, and leaves it with the entry's. */
  static void replace(String owner, int majorVersion, MethodNode method, AtomicSpec spec) {
    clear(method);
    if (spec.refusal() != null) {
      method.visitLdcInsn(spec.refusal());
      method.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          LINKAGE,
          "refuse",
          "(Ljava/lang/String;)Ljava/lang/RuntimeException;",
          false);
      method.visitInsn(Opcodes.ATHROW);
      return;
    }
    String erased = Erasure.descriptor(method.desc, (method.access & Opcodes.ACC_STATIC) == 0, "");
    if (majorVersion >= Opcodes.V1_7) {
      loadArguments(method, erased);
      method.visitInvokeDynamicInsn(method.name, erased, BOOTSTRAP, method.desc);
    } else {
      method.visitLdcInsn(Type.getObjectType(owner));
      method.visitLdcInsn(method.name);
      method.visitLdcInsn(method.desc);
      method.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          LINKAGE,
          "entryHandle",
          "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/String;)Ljava/lang/invoke/MethodHandle;",
          false);
      loadArguments(method, erased);
      method.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL, "java/lang/invoke/MethodHandle", "invokeExact", erased, false);
    }
    Type result = Type.getReturnType(method.desc);
    if (!result.equals(Erasure.of(result))) {
      method.visitTypeInsn(Opcodes.CHECKCAST, result.getInternalName());
    }
    method.visitInsn(result.getOpcode(Opcodes.IRETURN));
  }

  /** Empties a method, and sizes it for code that only passes its arguments on. */
  @SuppressWarnings("NullAway") // ASM's way to say "none".
  static void clear(MethodNode method) {
    method.instructions.clear();
    method.tryCatchBlocks.clear();
    method.visibleLocalVariableAnnotations = null;
    method.invisibleLocalVariableAnnotations = null;
    method.maxLocals = Type.getArgumentsAndReturnSizes(method.desc) >> 2;
    method.maxStack = method.maxLocals + 3;
    method.localVariables = null;
  }

  static void loadArguments(MethodNode method, String descriptor) {
    int local = 0;
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      method.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), local);
      local += argument.getSize();
    }
  }
}
