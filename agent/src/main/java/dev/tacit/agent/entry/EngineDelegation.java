package dev.tacit.agent.entry;

import dev.tacit.agent.classes.ConstantPools;
import dev.tacit.runtime.core.linkage.Linkage;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Makes every loader find the engine's classes, which entries and twins name, whatever else it
 * hides. The JVM asks a loader only through {@code loadClass(String)}. So that method of {@code
 * ClassLoader} takes these names to the boot loader, and each override passes them up to it.
 */
final class EngineDelegation extends ClassVisitor {
  static final String CLASS_LOADER = "java/lang/ClassLoader";

  /** What the name of each of the engine's classes starts with. */
  static final String PREFIX = Linkage.class.getPackageName().replace(".linkage", ".");

  private static final String METHOD = "loadClass";
  private static final String DESCRIPTOR = "(Ljava/lang/String;)Ljava/lang/Class;";
  private static final byte[] METHOD_BYTES = ClassScan.utf8(METHOD);
  private static final byte[] DESCRIPTOR_BYTES = ClassScan.utf8(DESCRIPTOR);
  private static final int NO_OVERRIDE =
      Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE;
  private static final int STACK_NEEDED = 3;

  private final ClassReader file;
  private boolean hasFrames;
  private boolean changed;

  EngineDelegation(ClassReader file, ClassVisitor next) {
    super(Opcodes.ASM9, next);
    this.file = file;
  }

  /** Its superclasses are not loaded yet, so the added code asks whether it is in a loader. */
  static boolean mayOverride(ClassScan scan) {
    return !"java/lang/Object".equals(scan.reader.getSuperName())
        && scan.mentions(METHOD_BYTES)
        && scan.mentions(DESCRIPTOR_BYTES);
  }

  static boolean mayOverride(Class<?> type) {
    return ClassLoader.class.isAssignableFrom(type)
        && ConstantPools.mentions(type, METHOD)
        && ConstantPools.mentions(type, DESCRIPTOR);
  }

  /** Returns null if the class has no such method. */
  static byte @Nullable [] rewrite(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    EngineDelegation delegation = new EngineDelegation(reader, writer);
    reader.accept(delegation, 0);
    return delegation.changed ? writer.toByteArray() : null;
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      @Nullable String parent,
      String @Nullable [] interfaces) {
    hasFrames = (version & 0xFFFF) >= Opcodes.V1_6;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!name.equals(METHOD) || !descriptor.equals(DESCRIPTOR) || (access & NO_OVERRIDE) != 0) {
      return next;
    }
    changed = true;
    return new MethodVisitor(Opcodes.ASM9, next) {
      @Override
      public void visitCode() {
        super.visitCode();
        writePrologue(next);
      }

      @Override
      public void visitMaxs(int stack, int locals) {
        super.visitMaxs(Math.max(stack, STACK_NEEDED), locals);
      }
    };
  }

  private void writePrologue(MethodVisitor code) {
    Label original = new Label();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitTypeInsn(Opcodes.INSTANCEOF, CLASS_LOADER);
    code.visitJumpInsn(Opcodes.IFEQ, original);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitJumpInsn(Opcodes.IFNULL, original);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitLdcInsn(PREFIX);
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, "java/lang/String", "startsWith", "(Ljava/lang/String;)Z", false);
    code.visitJumpInsn(Opcodes.IFEQ, original);
    writeDelegation(code);
    code.visitInsn(Opcodes.ARETURN);
    code.visitLabel(original);
    if (hasFrames) {
      code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    }
    // The original code may start with a frame, and no two may share an instruction.
    code.visitInsn(Opcodes.NOP);
  }

  private void writeDelegation(MethodVisitor code) {
    if (file.getClassName().equals(CLASS_LOADER)) {
      code.visitVarInsn(Opcodes.ALOAD, 1);
      code.visitInsn(Opcodes.ICONST_0);
      code.visitInsn(Opcodes.ACONST_NULL);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          "java/lang/Class",
          "forName",
          "(Ljava/lang/String;ZLjava/lang/ClassLoader;)Ljava/lang/Class;",
          false);
    } else {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitVarInsn(Opcodes.ALOAD, 1);
      code.visitMethodInsn(Opcodes.INVOKESPECIAL, file.getSuperName(), METHOD, DESCRIPTOR, false);
    }
  }
}
