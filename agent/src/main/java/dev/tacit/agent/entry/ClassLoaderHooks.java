package dev.tacit.agent.entry;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.linkage.Definitions;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Edits the two methods of {@code ClassLoader} that the JVM itself calls: {@code addClass}, for the
 * {@link Checkpoint}, and {@code loadClass}, for the {@link EngineDelegation}.
 */
public final class ClassLoaderHooks implements ClassFileTransformer {
  private ClassLoaderHooks() {}

  public static void install(Instrumentation instrumentation, Checkpoint checkpoint) {
    Trusted.LANG.addReads(ClassLoader.class.getModule(), Definitions.class.getModule());
    instrumentation.addTransformer(new ClassLoaderHooks(), true);
    try {
      instrumentation.retransformClasses(ClassLoader.class);
    } catch (UnmodifiableClassException e) {
      Log.warn("A class that is loaded while the heap or the stack is full may escape Tacit", e);
    }
    // A first call loads what later ones need, which could not be inspected in turn.
    checkpoint.accept(ClassLoaderHooks.class);
    Definitions.inspectWith(checkpoint);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (redefined != ClassLoader.class) {
      return null;
    }
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new EngineDelegation(reader, new Reporter(writer)), 0);
    return writer.toByteArray();
  }

  private static final class Reporter extends ClassVisitor {
    Reporter(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
      if (!name.equals("addClass")) {
        return next;
      }
      return new MethodVisitor(Opcodes.ASM9, next) {
        @Override
        public void visitCode() {
          super.visitCode();
          super.visitVarInsn(Opcodes.ALOAD, 1);
          super.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              Type.getInternalName(Definitions.class),
              "inspect",
              "(Ljava/lang/Class;)V",
              false);
        }
      };
    }
  }
}
