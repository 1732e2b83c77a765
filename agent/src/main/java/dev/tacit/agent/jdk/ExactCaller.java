package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.JdkTable;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Runs a caller-sensitive method raw, as a copy that knows its caller.
 *
 * <p>A method handle to the original would do for most. But that is called by a stand-in which has
 * only the caller's package, module and loader, and it always dispatches, so an override that calls
 * {@code super} would run twice.
 */
final class ExactCaller implements Intrinsic {
  private static final String CALLER = "caller";
  private static final String CLASS = Type.getDescriptor(Class.class);

  /** HotSpot's flags for a hidden class that may use its host's private members. */
  private static final int HIDDEN_NESTMATE = 0x3;

  @Override
  public MethodHandle link(Member method, CallContext context) {
    if (!JdkTable.isCallerSensitive(method)) {
      return context.raw(method);
    }
    Class<?> owner = method.type();
    MethodType type = Trusted.methodType(method.descriptor(), owner);
    type = method.isStatic() ? type : type.insertParameterTypes(0, owner);
    String name = method.owner().internalName() + "$$Caller";
    Class<?> copy =
        Trusted.LANG.defineClass(
            owner.getClassLoader(),
            owner,
            name,
            write(name, method, type),
            null,
            true,
            HIDDEN_NESTMATE,
            null);
    Trusted.UNSAFE.putReferenceVolatile(
        copy, Trusted.UNSAFE.objectFieldOffset(copy, CALLER), context.caller());
    MethodHandle call = Trusted.findStatic(copy, method.name(), type);
    return context.flavor().ignoringTx(method.isStatic() ? call : checkingReceiver(call, owner));
  }

  /** The copy is static, so the JVM would let a null receiver through. */
  private static MethodHandle checkingReceiver(MethodHandle call, Class<?> owner) {
    MethodHandle check =
        Trusted.findStatic(Objects.class, "requireNonNull", MethodType.genericMethodType(1));
    return MethodHandles.filterArguments(
        call, 0, check.asType(MethodType.methodType(owner, owner)));
  }

  private static byte[] write(String name, Member method, MethodType type) {
    MethodNode code = method.owner().code(method);
    for (AbstractInsnNode instruction : code.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("getCallerClass")) {
        code.instructions.set(call, new FieldInsnNode(Opcodes.GETSTATIC, name, CALLER, CLASS));
      }
    }
    code.access = Opcodes.ACC_STATIC;
    code.desc = type.toMethodDescriptorString();
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, name, null, "java/lang/Object", null);
    writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE, CALLER, CLASS, null, null);
    code.accept(writer);
    return writer.toByteArray();
  }
}
