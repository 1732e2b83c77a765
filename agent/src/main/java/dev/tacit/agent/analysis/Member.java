package dev.tacit.agent.analysis;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** A field or method, as its class file declares it. Members are compared by identity. */
public final class Member implements Declaration {
  private final ClassModel owner;
  private final String name;
  private final String descriptor;
  private final int access;
  final List<String> annotations = new ArrayList<>(0);

  Member(ClassModel owner, String name, String descriptor, int access) {
    this.owner = owner;
    this.name = name;
    this.descriptor = descriptor;
    this.access = access;
  }

  public ClassModel owner() {
    return owner;
  }

  public Class<?> type() {
    return owner.type();
  }

  @Override
  public String className() {
    return type().getName();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String descriptor() {
    return descriptor;
  }

  @Override
  public List<String> annotations() {
    return annotations;
  }

  @Override
  public List<String> classAnnotations() {
    return owner.annotations();
  }

  @Override
  public boolean is(int flags) {
    return (access & flags) != 0;
  }

  public boolean isStatic() {
    return is(Opcodes.ACC_STATIC);
  }

  public boolean isConstructor() {
    return name.equals("<init>");
  }

  /** Tells whether no subclass can override it. */
  public boolean isStaticallyBound() {
    return is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
        || isConstructor()
        || Modifier.isFinal(type().getModifiers());
  }

  @Override
  public String toString() {
    return type().getName() + "." + name;
  }
}
