package dev.tacit.agent.twin;

import dev.tacit.agent.analysis.Coverage;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.RawBarriers;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;

/** Rewrites field accesses. A twin has no right to private fields, so barriers go by offset. */
final class Fields {

  private final TwinMethod method;
  private final FieldInsnNode access;
  private final Member field;
  private final Type type;
  private final Code code = new Code();

  private Fields(TwinMethod method, FieldInsnNode access, Member field) {
    this.method = method;
    this.access = access;
    this.field = field;
    this.type = Type.getType(access.desc);
  }

  static Code replace(TwinMethod method, FieldInsnNode access) {
    int opcode = access.getOpcode();
    boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
    boolean reads = opcode == Opcodes.GETSTATIC || opcode == Opcodes.GETFIELD;
    try {
      Member field =
          method
              .rules
              .models()
              .resolveField(Trusted.load(access.owner, method.owner), access.name, access.desc);
      if (field == null || field.isStatic() != isStatic) {
        throw field == null
            ? new NoSuchFieldError(access.name)
            : new IncompatibleClassChangeError(field.toString());
      }
      Fields rewrite = new Fields(method, access, field);
      return reads ? rewrite.read() : rewrite.write();
    } catch (LinkageError e) {
      String base = isStatic ? "(" : "(" + Code.OBJECT;
      return method.failure(e, reads ? base + ")" + access.desc : base + access.desc + ")V");
    }
  }

  private Code read() {
    long location = field.owner().locationOf(field);
    boolean own = !field.isStatic() && method.origins.isOwn(access, 0);
    boolean raw = own || !method.flavor.logsReads() || field.is(Opcodes.ACC_FINAL) || isUntracked();
    boolean ready = !field.isStatic() || !Trusted.UNSAFE.shouldBeInitialized(field.type());
    boolean atomic = !own && isAtomicVariable();
    if (raw && ready && !atomic && isAccessible()) {
      return (field.isStatic() ? code : castBase(0)).add(access.clone(Map.of()));
    }
    if (field.isStatic()) {
      method.initialised(code, field.type());
    } else {
      castBase(0);
    }
    if (atomic) {
      announceAtomic();
    }
    code.constant(location);
    boolean reference = Erasure.isReference(type);
    String result = reference ? Code.OBJECT : "J";
    String name = reference ? "getReference" : "get";
    if (raw) {
      code.call(RawBarriers.class, name, "(" + Code.OBJECT + "J)" + result);
    } else {
      method.barrier(code, name, Code.OBJECT + "J", result);
    }
    return reference ? code.castIfArray(type) : code.fromBits(type);
  }

  private Code write() {
    long location = field.owner().locationOf(field);
    boolean own = !field.isStatic() && method.origins.isOwn(access, 1);
    boolean atomic = !own && isAtomicVariable();

    if (field.isStatic() || atomic || needsCast(1)) {
      if (field.isStatic()) {
        method.initialised(code, field.type());
      } else {
        code.raiseBase(type);
        castBase(1);
      }
      if (atomic) {
        announceAtomic();
      }
      code.lowerBase(type);
    }
    boolean reference = Erasure.isReference(type);
    if (!own && isUntracked()) {
      SandboxChecks.beforeUntrackedWrite(method, code, reference);
    }
    if (!reference) {
      code.toBits(type);
    }
    code.constant(location);
    String name = reference ? "putReference" : "put";
    String operands = Code.OBJECT + (reference ? Code.OBJECT : "J") + "J";
    return own || isUntracked()
        ? code.call(RawBarriers.class, name, "(" + operands + ")V")
        : method.barrier(code, name, operands, "V");
  }

  /** With the base's class known, the JIT treats an access by offset as the field that it is. */
  private Code castBase(int depth) {
    return needsCast(depth) ? code.cast(access.owner) : code;
  }

  private boolean needsCast(int depth) {
    if (depth == 0 && isTypedAlready()) {
      return false;
    }
    return !method.origins.isThis(access, depth)
        || !access.owner.equals(method.twinClass.model.internalName());
  }

  /**
   * HotSpot keeps a needless cast of an iterator's outer instance in the loop, and every load
   * through it too. The parts of a split method forget such types.
   */
  private boolean isTypedAlready() {
    return !method.twinClass.isSplit()
        && access.getPrevious() instanceof FieldInsnNode load
        && load.getOpcode() == Opcodes.GETFIELD
        && load.desc.equals("L" + access.owner + ";");
  }

  private void announceAtomic() {
    method
        .tx(code.op(Opcodes.DUP).constant("the atomic variable " + field))
        .call(
            CommonBarriers.class,
            "beforeAtomicField",
            "(" + Code.OBJECT + "Ljava/lang/String;" + Code.TX + ")V");
  }

  private boolean isAtomicVariable() {
    return method.rules.isAtomicVariable(field) && !isUntracked();
  }

  private boolean isUntracked() {
    return Coverage.isAdded(field.name()) || method.rules.isUntracked(field);
  }

  private boolean isAccessible() {
    return field.is(Opcodes.ACC_PUBLIC)
        || (!field.is(Opcodes.ACC_PRIVATE) && Models.samePackage(field.type(), method.owner));
  }
}
