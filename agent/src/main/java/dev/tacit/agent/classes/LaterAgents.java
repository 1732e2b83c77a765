package dev.tacit.agent.classes;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.linkage.Transformations;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Shows what the agents after Tacit make of a class. Each agent has its own chain of transformers
 * and the JVM offers no place behind them all, so the JDK's chain is made to report its result.
 */
final class LaterAgents implements ClassFileTransformer {
  private static final String CHAIN = "sun.instrument.TransformerManager";
  private static final int REDEFINED_CLASS_ARGUMENT = 4;

  private LaterAgents() {}

  /** Has the listener told of each result of any agent's transformers. */
  static void watch(Instrumentation instrumentation, BiConsumer<Class<?>, byte[]> listener) {
    Transformations.listen(listener);
    Trusted.LANG.addReads(Instrumentation.class.getModule(), Transformations.class.getModule());
    instrumentation.addTransformer(new LaterAgents(), true);
    try {
      instrumentation.retransformClasses(Class.forName(CHAIN));
    } catch (ClassNotFoundException | UnmodifiableClassException e) {
      Log.warn("Transactions will not see the changes of agents that come after Tacit", e);
    }
  }

  /**
   * Combines a class as Tacit got it with the same class after the later agents. What those put
   * around an atomic method stands outside its entry, so its twin must not run that again: it keeps
   * the earlier code, and is marked for callers to go through the entry.
   */
  static byte[] combine(byte[] atTacit, byte[] atEnd, Set<String> atomicMethods) {
    ClassNode earlier = read(atTacit);
    ClassNode later = read(atEnd);
    for (MethodNode original : earlier.methods) {
      for (int i = 0; i < later.methods.size(); i++) {
        MethodNode last = later.methods.get(i);
        if (last.name.equals(original.name)
            && last.desc.equals(original.desc)
            && atomicMethods.contains(last.name + last.desc)
            && !Arrays.equals(bytesOf(original), bytesOf(last))) {
          original.visitAnnotation("L" + ClassBytes.WRAPPED.replace('.', '/') + ";", false);
          later.methods.set(i, original);
        }
      }
    }
    ClassWriter writer = new ClassWriter(0);
    later.accept(writer);
    return writer.toByteArray();
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (loader != null || redefined == null || !redefined.getName().equals(CHAIN)) {
      return null;
    }
    ClassNode chain = read(bytes);
    for (MethodNode method : chain.methods) {
      for (AbstractInsnNode each : method.instructions.toArray()) {
        if (method.name.equals("transform") && each.getOpcode() == Opcodes.ARETURN) {
          method.instructions.insertBefore(each, report());
        }
      }
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    chain.accept(writer);
    return writer.toByteArray();
  }

  private static InsnList report() {
    InsnList code = new InsnList();
    code.add(new InsnNode(Opcodes.DUP));
    code.add(new VarInsnNode(Opcodes.ALOAD, REDEFINED_CLASS_ARGUMENT));
    code.add(
        new MethodInsnNode(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(Transformations.class),
            "report",
            "([BLjava/lang/Class;)V"));
    return code;
  }

  private static ClassNode read(byte[] bytes) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, 0);
    return type;
  }

  private static byte[] bytesOf(MethodNode method) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, 0, "Method", null, "java/lang/Object", null);
    method.accept(writer);
    return writer.toByteArray();
  }
}
