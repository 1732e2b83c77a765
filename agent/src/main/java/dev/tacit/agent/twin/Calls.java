package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.ClassModel;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.runtime.core.diag.TwinNames;
import dev.tacit.runtime.core.engine.NotNew;
import dev.tacit.runtime.core.engine.RawBarriers;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Rewrites calls, and the constants that need the original class's rights. */
final class Calls {
  private static final String BARRIERS = Type.getInternalName(RawBarriers.class);
  private static final String OBJECT_TO_OBJECT = "(" + Code.OBJECT + ")" + Code.OBJECT;

  private final TwinMethod method;

  /** For each {@code iterator()} call, the local that says whether the iterator is new. */
  private final IdentityHashMap<AbstractInsnNode, Integer> newIteratorFlags =
      new IdentityHashMap<>();

  /**
   * The latest {@code areturn} whose operand comes straight from a twin that yields new objects.
   */
  private @Nullable AbstractInsnNode delegatedReturn;

  private int dynamicCalls;

  Calls(TwinMethod method) {
    this.method = method;
  }

  @Nullable Code replace(MethodInsnNode call) {
    if (call.owner.equals(BARRIERS) && method.node.name.equals(TwinNames.LAMBDA_ADAPTER)) {
      return null;
    }
    if (call.owner.equals("java/lang/Object") && call.name.equals("<init>")) {
      return new Code().op(Opcodes.POP);
    }
    Code direct = callAsItIs(call);
    if (direct != null) {
      return direct;
    }
    if (call.getOpcode() == Opcodes.INVOKESTATIC) {
      return invokeAndHandOn(call);
    }
    int receiver = Type.getArgumentCount(call.desc);
    AbstractInsnNode iteratorCall = method.origins.iteratorCall(call, receiver);
    if (iteratorCall != null) {
      return invokeOnIterator(call, flagOf(iteratorCall));
    }
    if (method.origins.isUnnoted(call, receiver)) {
      return invokeWithKnownResult(call, Variant.OWN_RECEIVER);
    }
    if (call.name.equals("<init>")) {
      Code code = invoke(new Code(), call, Variant.OWN_RECEIVER);
      return method.origins.isThis(call, receiver) ? code : Allocations.freeze(method, call, code);
    }
    return method.origins.escapes(call) ? invokeAndHandOn(call) : askForNewIterator(call);
  }

  /** Rewrites an {@code areturn}, which a twin that yields new objects may have to qualify. */
  @Nullable Code replaceReturn(AbstractInsnNode exit) {
    return method.variant != Variant.YIELDS_NEW
            || exit == delegatedReturn
            || method.origins.returnsNew(exit)
        ? null
        : new Code().call(NotNew.class, "wrap", OBJECT_TO_OBJECT).op(Opcodes.ARETURN);
  }

  Code replace(InvokeDynamicInsnNode call) {
    // In a split method equal sites share their constants, or they would not fit.
    int number = method.twinClass.isSplit() ? 0 : dynamicCalls++;
    SiteRequest request =
        new SiteRequest.Dynamic(
            method.node.name + method.node.desc + number,
            call.name,
            call.desc,
            call.bsm,
            List.of(call.bsmArgs));
    return method
        .link(method.txArgument(new Code()), request, method.flavor.descriptor(call.desc, false))
        .castIfArray(Type.getReturnType(call.desc));
  }

  @Nullable Code replace(LdcInsnNode constant) {
    if (constant.cst instanceof ConstantDynamic dynamic) {
      Type type = Type.getType(dynamic.getDescriptor());
      return method
          .link(new Code(), new SiteRequest.Constant(dynamic), "()" + Erasure.of(type))
          .castIfArray(type);
    }
    return constant.cst instanceof Handle
        ? method.link(new Code(), new SiteRequest.Constant(constant.cst), "()" + Code.OBJECT)
        : null;
  }

  /** Keeps a pure JDK call whose only reference operand is on top, where a cast can reach it. */
  private @Nullable Code callAsItIs(MethodInsnNode call) {
    if (call.name.equals("<init>")
        || call.getOpcode() == Opcodes.INVOKESPECIAL
        || !method.rules.isPure(call.owner, call.name, call.desc)) {
      return null;
    }
    List<Type> operands = new ArrayList<>(List.of(Type.getArgumentTypes(call.desc)));
    if (call.getOpcode() != Opcodes.INVOKESTATIC) {
      operands.add(0, Type.getObjectType(call.owner));
    }
    Code code = new Code();
    if (method.flavor.isSandboxed() && !method.rules.isBounded(call.owner, call.name)) {
      SandboxChecks.validate(method, code);
    }
    for (int i = 0; i < operands.size(); i++) {
      Type operand = operands.get(i);
      if (Erasure.isReference(operand)) {
        int above = operands.size() - 1 - i;
        if (above > 1 || (above == 1 && Erasure.isReference(operands.get(i + 1)))) {
          return null;
        }
        if (above == 1) {
          code.raiseBase(operands.get(i + 1))
              .cast(operand.getInternalName())
              .lowerBase(operands.get(i + 1));
        } else {
          code.cast(operand.getInternalName());
        }
      }
    }
    return code.add(call.clone(Map.of()));
  }

  /** Most sets and some lists return what another method gives, so that one is asked in turn. */
  private Code invokeAndHandOn(MethodInsnNode call) {
    AbstractInsnNode next = call.getNext();
    if (method.variant != Variant.YIELDS_NEW
        || next.getOpcode() != Opcodes.ARETURN
        || Type.getReturnType(call.desc).getSort() != Type.OBJECT) {
      return invoke(new Code(), call, Variant.GENERAL);
    }
    delegatedReturn = next;
    return invoke(new Code(), call, Variant.YIELDS_NEW);
  }

  private Code askForNewIterator(MethodInsnNode call) {
    LabelNode done = new LabelNode();
    // stack: the iterator, or its wrapper -> the iterator, with the flag stored
    return invoke(new Code(), call, Variant.YIELDS_NEW)
        .op(Opcodes.DUP)
        .add(new TypeInsnNode(Opcodes.INSTANCEOF, Type.getInternalName(NotNew.class)))
        .op(Opcodes.ICONST_1, Opcodes.IXOR, Opcodes.DUP)
        .store(Type.INT_TYPE, flagOf(call))
        .jump(Opcodes.IFNE, done)
        .call(NotNew.class, "unwrap", OBJECT_TO_OBJECT)
        .add(done);
  }

  private Code invokeOnIterator(MethodInsnNode call, int isNew) {
    LabelNode shared = new LabelNode();
    LabelNode done = new LabelNode();
    Code code = new Code().load(Type.INT_TYPE, isNew).jump(Opcodes.IFEQ, shared);
    invoke(code, call, Variant.OWN_RECEIVER).jump(Opcodes.GOTO, done).add(shared);
    return clearFlag(invoke(code, call, Variant.GENERAL).add(done), call);
  }

  private Code invokeWithKnownResult(MethodInsnNode call, Variant variant) {
    return clearFlag(invoke(new Code(), call, variant), call);
  }

  /** An iterator from any twin but a yielding one is noted already, or is not new. */
  private Code clearFlag(Code code, MethodInsnNode call) {
    return method.origins.escapes(call)
        ? code
        : code.op(Opcodes.ICONST_0).store(Type.INT_TYPE, flagOf(call));
  }

  private Code invoke(Code code, MethodInsnNode call, Variant variant) {
    String descriptor =
        method.flavor.descriptor(call.desc, call.getOpcode() != Opcodes.INVOKESTATIC);
    String sibling = siblingTwin(call, variant);
    method.txArgument(code);
    if (sibling != null) {
      if (method.flavor.isSandboxed()
          && method.twinClass.cycles.closesCycle(method.twinName, sibling)) {
        SandboxChecks.validate(method, code);
      }
      code.add(
          new MethodInsnNode(
              Opcodes.INVOKESTATIC, method.twinClass.internalName, sibling, descriptor));
    } else {
      method.link(code, request(call, variant), descriptor);
    }
    return code.castIfArray(Type.getReturnType(call.desc));
  }

  private @Nullable String siblingTwin(MethodInsnNode call, Variant variant) {
    ClassModel model = method.twinClass.model;
    Member target =
        call.owner.equals(model.internalName()) ? model.method(call.name, call.desc) : null;
    boolean certain =
        target != null
            && target.isStatic() == (call.getOpcode() == Opcodes.INVOKESTATIC)
            && (target.isStaticallyBound() || call.getOpcode() == Opcodes.INVOKESPECIAL);
    return target != null && certain && method.rules.isPlainCall(method.owner, target)
        ? method.twinClass.include(target, variant)
        : null;
  }

  private int flagOf(AbstractInsnNode iteratorCall) {
    Integer flag = newIteratorFlags.get(iteratorCall);
    if (flag == null) {
      flag = method.newLocal();
      newIteratorFlags.put(iteratorCall, flag);
    }
    return flag;
  }

  private static SiteRequest.Call request(MethodInsnNode call, Variant variant) {
    return new SiteRequest.Call(call.getOpcode(), call.owner, call.name, call.desc, variant);
  }
}
