package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.RawBarriers;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Rewrites allocations. An object that is handed on is noted as the transaction's own. */
final class Allocations {
  private Allocations() {}

  /** The constructor is a twin like any other method, so the object is allocated bare. */
  static Code object(TwinMethod method, TypeInsnNode allocation) {
    Class<?> type;
    try {
      type = Trusted.load(allocation.desc, method.owner);
    } catch (LinkageError e) {
      return method.failure(e, "()" + Code.OBJECT);
    }
    Code code =
        method
            .initialised(new Code(), type)
            .call(RawBarriers.class, "allocate", "(Ljava/lang/Class;)" + Code.OBJECT);
    if (method.rules.models().hasFinalizer(type)) {
      SandboxChecks.beforeFinalizer(method, code);
      // Object's real constructor is what registers a finalizer.
      SiteRequest register =
          new SiteRequest.Call(
              Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", Variant.GENERAL);
      method.link(
          method.txArgument(code.op(Opcodes.DUP)), register, method.flavor.descriptor("()V", true));
    }
    return method.origins.escapes(allocation) && !method.rules.isImmutable(allocation.desc)
        ? note(method, code)
        : code;
  }

  /**
   * Follows the construction of an object that is handed on. The fence is not in the constructor,
   * where it would keep the JIT from carrying values past each iterator.
   */
  static Code freeze(TwinMethod method, MethodInsnNode constructor, Code code) {
    try {
      return method.rules.models().hasFinalFields(Trusted.load(constructor.owner, method.owner))
          ? code.call(RawBarriers.class, "freeze", "()V")
          : code;
    } catch (LinkageError e) {
      // The allocation throws it, so this code never runs.
      return code;
    }
  }

  static @Nullable Code array(TwinMethod method, AbstractInsnNode allocation) {
    Code code = new Code().add(allocation.clone(Map.of()));
    if (allocation instanceof MultiANewArrayInsnNode nested) {
      return method
          .tx(code.op(Opcodes.DUP).constant(nested.dims))
          .call(CommonBarriers.class, "madeNested", "(" + Code.OBJECT + "I" + Code.TX + ")V");
    }
    return method.origins.escapes(allocation) ? note(method, code) : null;
  }

  private static Code note(TwinMethod method, Code code) {
    return method
        .tx(code.op(Opcodes.DUP))
        .call(CommonBarriers.class, "made", "(" + Code.OBJECT + Code.TX + ")V");
  }
}
