package dev.tacit.agent.entry;

import dev.tacit.runtime.core.call.Api;
import dev.tacit.runtime.core.engine.Tx;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Points the methods of {@code Tacit} and {@code Engine}, in whatever loader, at {@link Api}. */
public final class ApiRedirect {
  private ApiRedirect() {}

  /** Tells whether the class's methods, private ones apart, stand for those of {@link Api}. */
  public static boolean isApi(String className) {
    return className.equals("dev.tacit.Tacit") || className.equals("dev.tacit.Engine");
  }

  /** The descriptor of the method of {@link Api} that stands for this one. */
  public static String apiDescriptor(String descriptor) {
    return descriptor.replace(")", Type.getDescriptor(Tx.class) + ")");
  }

  static byte[] rewrite(ClassReader reader) {
    ClassNode type = new ClassNode();
    reader.accept(type, 0);
    for (MethodNode method : type.methods) {
      if ((method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC))
              == Opcodes.ACC_STATIC
          && !method.name.equals("<clinit>")) {
        EntryBody.clear(method);
        EntryBody.loadArguments(method, method.desc);
        method.visitInsn(Opcodes.ACONST_NULL);
        method.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(Api.class),
            method.name,
            apiDescriptor(method.desc),
            false);
        method.visitInsn(Type.getReturnType(method.desc).getOpcode(Opcodes.IRETURN));
      }
    }
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }
}
