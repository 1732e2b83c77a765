package dev.tacit.agent.link;

import dev.tacit.agent.analysis.ClassModel;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.diag.TwinNames;
import dev.tacit.runtime.core.engine.RawBarriers;
import dev.tacit.runtime.core.log.Location;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.MethodNode;

/** Writes a lambda's method as plain bytecode, from which a twin can then be made. */
final class LambdaAdapter {
  private static final String BARRIERS = Type.getInternalName(RawBarriers.class);
  private static final int STACK_FOR_CONVERSIONS = 6;

  private final GeneratorAdapter code;

  private LambdaAdapter(GeneratorAdapter code) {
    this.code = code;
  }

  /** A static method that takes the lambda and the arguments of {@code method}. */
  static MethodNode write(Member method, Member target) {
    String descriptor = "(Ljava/lang/Object;" + method.descriptor().substring(1);
    MethodNode node =
        new MethodNode(Opcodes.ACC_STATIC, TwinNames.LAMBDA_ADAPTER, descriptor, null, null);
    new LambdaAdapter(new GeneratorAdapter(node, node.access, node.name, node.desc))
        .call(method, target);
    node.maxLocals = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    node.maxStack =
        (Type.getArgumentsAndReturnSizes(target.descriptor()) >> 2) + STACK_FOR_CONVERSIONS;
    return node;
  }

  private void call(Member method, Member target) {
    Type owner = Type.getType(target.type());
    List<Type> wanted = new ArrayList<>(List.of(Type.getArgumentTypes(target.descriptor())));
    if (target.isConstructor()) {
      code.newInstance(owner);
      code.dup();
    } else if (!target.isStatic()) {
      // Dispatch checks a receiver, whose declaring class the lambda's may not be allowed to name.
      wanted.add(0, Erasure.OBJECT);
    }
    Type[] given = Type.getArgumentTypes(method.descriptor());
    int captured = wanted.size() - given.length;
    for (int i = 0; i < captured; i++) {
      loadCaptured(method.owner(), "arg$" + (i + 1), wanted.get(i));
    }
    for (int i = 0; i < given.length; i++) {
      code.loadArg(i + 1);
      convert(given[i], wanted.get(captured + i));
    }
    int opcode =
        target.isStatic()
            ? Opcodes.INVOKESTATIC
            : target.isConstructor()
                ? Opcodes.INVOKESPECIAL
                : target.type().isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    code.visitMethodInsn(
        opcode,
        owner.getInternalName(),
        target.name(),
        target.descriptor(),
        target.type().isInterface());
    Type result = Type.getReturnType(method.descriptor());
    if (result.getSort() != Type.VOID) {
      convert(target.isConstructor() ? owner : Type.getReturnType(target.descriptor()), result);
    }
    code.returnValue();
  }

  /** The fields are final and their class has no name, so they are read by offset. */
  private void loadCaptured(ClassModel lambda, String name, Type wanted) {
    for (Member field : lambda.fields()) {
      if (field.name().equals(name)) {
        Type type = Type.getType(field.descriptor());
        code.loadArg(0);
        code.push(
            Location.of(Location.kindOf(field.descriptor().charAt(0)), lambda.offsetOf(field)));
        if (Erasure.isReference(type)) {
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              BARRIERS,
              "getReference",
              "(Ljava/lang/Object;J)Ljava/lang/Object;",
              false);
        } else {
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC, BARRIERS, "get", "(Ljava/lang/Object;J)J", false);
          fromBits(type);
          convert(type, wanted);
        }
        return;
      }
    }
    throw new LinkageError(lambda.type().getName() + " is not laid out like a lambda");
  }

  private void fromBits(Type type) {
    if (type.getSort() == Type.DOUBLE) {
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D", false);
    } else if (type.getSort() != Type.LONG) {
      code.visitInsn(Opcodes.L2I);
      if (type.getSort() == Type.FLOAT) {
        code.visitMethodInsn(
            Opcodes.INVOKESTATIC, "java/lang/Float", "intBitsToFloat", "(I)F", false);
      }
    }
  }

  private void convert(Type from, Type to) {
    if (from.equals(to)) {
      return;
    }
    if (Erasure.isReference(from) && Erasure.isReference(to)) {
      code.checkCast(to);
    } else if (Erasure.isReference(to)) {
      code.valueOf(from);
    } else if (!Erasure.isReference(from)) {
      code.cast(from, to);
    } else {
      if (to.getSort() != Type.BOOLEAN && to.getSort() != Type.CHAR) {
        code.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            BARRIERS,
            "asNumber",
            "(Ljava/lang/Object;)Ljava/lang/Object;",
            false);
      }
      code.unbox(to);
    }
  }
}
