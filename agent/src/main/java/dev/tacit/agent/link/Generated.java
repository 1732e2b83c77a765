package dev.tacit.agent.link;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.call.ActiveCalls;
import java.lang.invoke.MethodType;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** A hidden class of the engine's, under construction. */
final class Generated {
  static final String METHOD_HANDLE = "java/lang/invoke/MethodHandle";

  final String internalName;
  private final ClassWriter writer;

  Generated(String simpleName) {
    internalName = ActiveCalls.class.getPackageName().replace('.', '/') + "/" + simpleName;
    writer = writer(internalName);
  }

  /** Starts a class that names only the JDK's classes and the engine's. */
  static ClassWriter writer(String internalName) {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String first, String second) {
            Class<?> common = Trusted.load(first, Generated.class);
            Class<?> other = Trusted.load(second, Generated.class);
            while (common != null && !common.isAssignableFrom(other)) {
              common = common.getSuperclass();
            }
            return Type.getInternalName(common == null ? Object.class : common);
          }
        };
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        internalName,
        null,
        Erasure.OBJECT.getInternalName(),
        null);
    return writer;
  }

  /** Declares a field that {@link #setConstant} fills before any method runs. */
  void constant(String name, Class<?> type) {
    writer.visitField(
        Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, name, Type.getDescriptor(type), null, null);
  }

  GeneratorAdapter method(String name, MethodType type, String... annotations) {
    String descriptor = type.toMethodDescriptorString();
    MethodVisitor method = writer.visitMethod(Opcodes.ACC_STATIC, name, descriptor, null, null);
    for (String annotation : annotations) {
      method.visitAnnotation(annotation, true).visitEnd();
    }
    method.visitCode();
    return new GeneratorAdapter(method, Opcodes.ACC_STATIC, name, descriptor);
  }

  Class<?> define() {
    return Trusted.defineHidden(internalName.replace('/', '.'), writer.toByteArray(), null);
  }

  static void setConstant(Class<?> generated, String name, Object value) {
    Trusted.UNSAFE.putReferenceVolatile(
        generated, Trusted.UNSAFE.objectFieldOffset(generated, name), value);
  }

  static void callVirtual(
      MethodVisitor code, Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL,
        Type.getInternalName(owner),
        name,
        MethodType.methodType(result, parameters).toMethodDescriptorString(),
        false);
  }

  static void callStatic(
      MethodVisitor code, Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(owner),
        name,
        MethodType.methodType(result, parameters).toMethodDescriptorString(),
        false);
  }

  static void invokeExact(MethodVisitor code, MethodType type) {
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL,
        METHOD_HANDLE,
        "invokeExact",
        type.toMethodDescriptorString(),
        false);
  }
}
