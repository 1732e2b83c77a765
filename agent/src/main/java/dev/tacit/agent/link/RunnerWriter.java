package dev.tacit.agent.link;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.call.Runner;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.optimistic.Optimistic;
import dev.tacit.runtime.core.site.Engines;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.tune.rtm.HardwareTuner;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Makes one site's copy of {@link Runner}, for the types of its arguments and its result. */
final class RunnerWriter {
  private static final String RUNNER = Type.getInternalName(Runner.class);
  private static final Type ARGUMENTS = Type.getType(Runner.Arguments.class);
  private static final Type RESULT = Type.getType(Runner.Result.class);
  private static final Map<MethodType, byte[]> WRITTEN = new ConcurrentHashMap<>();

  private final Type[] arguments;
  private final Type result;

  private RunnerWriter(MethodType type) {
    arguments = Type.getArgumentTypes(type.toMethodDescriptorString());
    result = Type.getType(type.returnType());
  }

  /** Returns a handle of the in-place twin's type, which runs a whole transaction. */
  static MethodHandle define(Site site, Roots roots) {
    if (site.htm != null) {
      HardwareTuner.prepare(site);
    }
    byte[] bytes = WRITTEN.get(roots.type);
    if (bytes == null) {
      bytes = new RunnerWriter(roots.type).write();
      WRITTEN.put(roots.type, bytes);
    }
    Class<?> runner = Trusted.defineHidden(Runner.class.getName(), bytes, null);
    Generated.setConstant(runner, "site", site);
    Generated.setConstant(runner, "inPlace", roots.of(Flavor.IN_PLACE));
    Generated.setConstant(
        runner, "optimistic", roots.of(Flavor.of(Optimistic.ENGINE, Decoration.NONE)));
    Generated.setConstant(
        runner, "logged", roots.of(Flavor.of(Engines.withReadLog(), Decoration.NONE)));
    Generated.setConstant(runner, "twins", roots);
    return Trusted.findStatic(runner, "run", roots.type);
  }

  private byte[] write() {
    ClassNode template = readTemplate();
    ClassWriter writer = Generated.writer(RUNNER);
    for (FieldNode field : template.fields) {
      writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, field.name, field.desc, null, null);
    }
    for (MethodNode method : template.methods) {
      if ((method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_NATIVE)) == Opcodes.ACC_STATIC) {
        MethodVisitor copy =
            writer.visitMethod(method.access, method.name, retyped(method.desc), null, null);
        for (AnnotationNode hint : method.visibleAnnotations) {
          copy.visitAnnotation(hint.desc, true).visitEnd();
        }
        copy.visitCode();
        for (TryCatchBlockNode block : method.tryCatchBlocks) {
          block.accept(copy);
        }
        for (AbstractInsnNode instruction : method.instructions) {
          copy(instruction, method, copy);
        }
        copy.visitMaxs(0, 0);
      }
    }
    return writer.toByteArray();
  }

  private void copy(AbstractInsnNode instruction, MethodNode method, MethodVisitor code) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call && call.owner.equals(RUNNER)) {
      if (call.name.equals("invoke")) {
        String withoutHandle = "(" + call.desc.substring(call.desc.indexOf(';') + 1);
        code.visitMethodInsn(
            Opcodes.INVOKEVIRTUAL,
            Generated.METHOD_HANDLE,
            "invokeExact",
            retyped(withoutHandle),
            false);
      } else {
        code.visitMethodInsn(opcode, RUNNER, call.name, retyped(call.desc), false);
      }
    } else if (opcode == Opcodes.ARETURN) {
      code.visitInsn(result.getOpcode(Opcodes.IRETURN));
    } else if (instruction instanceof IincInsnNode step) {
      code.visitIincInsn(slotOf(step.var, method), step.incr);
    } else if (!(instruction instanceof VarInsnNode local)) {
      instruction.accept(code);
    } else if (local.var == 0) {
      int slot = 0;
      for (Type argument : arguments) {
        code.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), slot);
        slot += argument.getSize();
      }
    } else if (!holdsResult(local)) {
      code.visitVarInsn(opcode, slotOf(local.var, method));
    } else if (result.getSort() != Type.VOID) {
      int asInt = opcode == Opcodes.ALOAD ? Opcodes.ILOAD : Opcodes.ISTORE;
      code.visitVarInsn(result.getOpcode(asInt), slotOf(local.var, method));
    }
  }

  /** The arguments are a method's first parameter. Each other local gets room for a long result. */
  private int slotOf(int local, MethodNode method) {
    int parameterSlots = (Type.getArgumentsAndReturnSizes(method.desc) >> 2) - 1;
    int slot = local - 1 + Math.max(0, local - parameterSlots);
    for (Type argument : arguments) {
      slot += argument.getSize();
    }
    return slot;
  }

  private static boolean holdsResult(VarInsnNode local) {
    boolean stores = local.getOpcode() == Opcodes.ASTORE;
    AbstractInsnNode neighbour = local;
    do {
      neighbour = stores ? neighbour.getPrevious() : neighbour.getNext();
    } while (neighbour.getOpcode() < 0);
    return stores
        ? neighbour instanceof MethodInsnNode call && Type.getReturnType(call.desc).equals(RESULT)
        : neighbour.getOpcode() == Opcodes.ARETURN;
  }

  private String retyped(String descriptor) {
    StringBuilder all = new StringBuilder();
    for (Type argument : arguments) {
      all.append(argument.getDescriptor());
    }
    return descriptor
        .replace(ARGUMENTS.getDescriptor(), all)
        .replace(RESULT.getDescriptor(), result.getDescriptor());
  }

  private static ClassNode readTemplate() {
    // The boot loader has the class, but only the agent's own has its file.
    try (InputStream in = RunnerWriter.class.getResourceAsStream("/" + RUNNER + ".class")) {
      ClassNode template = new ClassNode();
      new ClassReader(Objects.requireNonNull(in).readAllBytes())
          .accept(template, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      return template;
    } catch (IOException e) {
      throw new LinkageError("Cannot read the attempt loop", e);
    }
  }
}
