package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.JdkTable;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Initialisers;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The members that reflection and method handles reach, linked for one flavour. Each is kept with
 * its own class and knows no caller, so none keeps a class loader alive.
 */
public final class IndirectCalls {
  private final CallContext context;
  private volatile LinkedByClass linked = new LinkedByClass();

  /** The context must be that of plain JDK code. */
  public IndirectCalls(CallContext context) {
    this.context = context;
  }

  /** Links everything again, since a class has changed. */
  public void forget() {
    linked = new LinkedByClass();
  }

  /**
   * A method, or a constructor that takes its allocated object first.
   *
   * @param virtual whether the receiver's class selects the method
   * @param caller who calls, which only a caller-sensitive method gets to know
   */
  BoxedCall method(
      Class<?> owner, String name, MethodType type, boolean virtual, CallContext caller) {
    Map<Signature, BoxedCall> known = linked.get(owner).methods;
    Signature signature = new Signature(name, type, virtual);
    BoxedCall call = known.get(signature);
    if (call != null) {
      return call;
    }
    StackRoom.forLinking();
    String descriptor = type.toMethodDescriptorString();
    Member method = context.rules().models().resolveMethod(owner, name, descriptor);
    if (method == null) {
      throw new NoSuchMethodError(owner.getName() + "." + name + descriptor);
    }
    boolean sensitive = JdkTable.isCallerSensitive(method);
    CallContext from = sensitive ? caller : context;
    call = BoxedCall.of(virtual ? from.virtual(method) : from.direct(method), from);
    if (!sensitive) {
      known.put(signature, call);
    }
    return call;
  }

  FieldAccess field(Class<?> owner, String name, Class<?> type) {
    Map<Signature, FieldAccess> known = linked.get(owner).fields;
    Signature signature = new Signature(name, type, false);
    FieldAccess access = known.get(signature);
    if (access == null) {
      StackRoom.forLinking();
      Member field = context.rules().models().resolveField(owner, name, Type.getDescriptor(type));
      if (field == null) {
        throw new NoSuchFieldError(owner.getName() + "." + name);
      }
      access = new FieldAccess(field, context.rules());
      known.put(signature, access);
    }
    return access;
  }

  /** A bare object that is the transaction's own. */
  Object allocate(Class<?> type, Tx tx) throws Throwable {
    Initialisers.run(type);
    Object made = Trusted.UNSAFE.allocateInstance(type);
    tx.made(made);
    if (context.rules().models().hasFinalizer(type)) {
      // Object's real constructor is what registers a finalizer.
      Trusted.initialiser(Object.class, MethodType.methodType(void.class)).invokeExact(made);
    }
    return made;
  }

  private static final class LinkedByClass extends ClassValue<Linked> {
    @Override
    protected Linked computeValue(Class<?> type) {
      return new Linked(new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
    }
  }

  private record Linked(Map<Signature, BoxedCall> methods, Map<Signature, FieldAccess> fields) {}

  /** Written out, since a record's own methods would cost a cold JVM many lambda forms. */
  private record Signature(String name, Object type, boolean virtual) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Signature that
          && name.equals(that.name)
          && type.equals(that.type)
          && virtual == that.virtual;
    }

    @Override
    public int hashCode() {
      return name.hashCode() * 31 + type.hashCode();
    }
  }
}
