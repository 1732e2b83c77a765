package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.classes.Initialisers;
import dev.tacit.runtime.core.engine.CommonBarriers;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.log.Memory;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** A field that reflection or a method handle uses, treated as a twin's own access would be. */
final class FieldAccess {
  private final Member field;
  private final long location;
  private final int kind;
  private final boolean untracked;
  private final boolean atomic;

  FieldAccess(Member field, TwinRules rules) {
    this.field = field;
    this.location = field.owner().locationOf(field);
    this.kind = Location.kind(location);
    this.untracked = rules.isUntracked(field);
    this.atomic = !untracked && rules.isAtomicVariable(field);
  }

  /** The basic value. The caller has checked the receiver's class. */
  @Nullable Object get(@Nullable Object receiver, Tx tx) {
    Object base = base(receiver, tx);
    boolean raw = untracked || field.is(Opcodes.ACC_FINAL);
    if (kind == Location.REFERENCE) {
      return raw ? Memory.getReference(base, location) : tx.readReference(base, location);
    }
    return Boxes.fromBits(raw ? Memory.getBits(base, location) : tx.read(base, location), kind);
  }

  void set(@Nullable Object receiver, @Nullable Object basic, Tx tx) {
    Object base = base(receiver, tx);
    if (field.is(Opcodes.ACC_FINAL) && !untracked && !tx.isPrivate(base)) {
      // Twins read final fields directly, and would miss a buffered write.
      tx.effect("a write to the final field " + field);
    }
    if (untracked && kind == Location.REFERENCE) {
      Memory.putReference(base, location, basic);
    } else if (untracked) {
      Memory.putBits(base, location, Boxes.toBits(basic));
    } else if (kind == Location.REFERENCE) {
      tx.writeReference(base, location, basic);
    } else {
      tx.write(base, location, Boxes.toBits(basic));
    }
  }

  private Object base(@Nullable Object receiver, Tx tx) {
    if (field.isStatic()) {
      Initialisers.run(field.type());
    }
    Object base = field.isStatic() ? field.type() : Objects.requireNonNull(receiver);
    if (atomic) {
      CommonBarriers.beforeAtomicField(base, "the atomic variable " + field, tx);
    }
    return base;
  }
}
