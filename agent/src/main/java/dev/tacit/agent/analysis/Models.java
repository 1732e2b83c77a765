package dev.tacit.agent.analysis;

import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.classes.Trusted;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Class models, and the JVM's rules for finding a member in them (JVMS 5.4.3 and 5.4.6). */
public final class Models {
  private static final int NOT_INHERITED = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC;
  private static final int VISIBLE_OUTSIDE = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;

  /** Changes with any class, for results that cannot tell which ones they will read. */
  public final Source anyClass = new Source();

  private final ClassBytes bytes;
  private final Set<Class<?>> changeable = Collections.newSetFromMap(new WeakHashMap<>());
  private final ClassValue<Slot> slots =
      new ClassValue<>() {
        @Override
        protected Slot computeValue(Class<?> type) {
          // These are read from their files, and so never change.
          if (Trusted.isJdk(type) || type.getClassLoader() == Models.class.getClassLoader()) {
            return new Slot(null);
          }
          synchronized (changeable) {
            changeable.add(type);
          }
          return new Slot(new Source());
        }
      };

  public Models(ClassBytes bytes) {
    this.bytes = bytes;
  }

  /** The class as it is now. It joins the thread's open {@link Basis}. */
  public ClassModel of(Class<?> type) {
    Slot slot = slots.get(type);
    int version = slot.source == null ? 0 : slot.source.use();
    ClassModel known = slot.get(version);
    return known != null ? known : slot.offer(new ClassModel(type, bytes.of(type)), version);
  }

  /** The same method in its class as that is now. */
  public Member current(Member method) {
    Member current = of(method.type()).method(method.name(), method.descriptor());
    if (current == null) {
      throw new NoSuchMethodError(method + method.descriptor());
    }
    return current;
  }

  /** The classes that have been read, and so may have twins, and that can change. */
  public List<Class<?>> changeable() {
    synchronized (changeable) {
      return new ArrayList<>(changeable);
    }
  }

  /** Outdates what was made from the class. Returns false if it has never been read. */
  public boolean forget(Class<?> type) {
    synchronized (changeable) {
      if (!changeable.contains(type)) {
        return false;
      }
    }
    Objects.requireNonNull(slots.get(type).source).change();
    anyClass.change();
    return true;
  }

  public @Nullable Member resolveField(Class<?> type, String name, String descriptor) {
    Member field = of(type).field(name, descriptor);
    Class<?>[] interfaces = type.getInterfaces();
    Class<?> parent = type.getSuperclass();
    if (field == null && parent != null && interfaces.length > 0) {
      // Interfaces have only static fields, and reading them all is rarely needed.
      Member inherited = resolveField(parent, name, descriptor);
      field = inherited != null && !inherited.isStatic() ? inherited : null;
    }
    for (int i = 0; field == null && i < interfaces.length; i++) {
      field = resolveField(interfaces[i], name, descriptor);
    }
    return field != null || parent == null ? field : resolveField(parent, name, descriptor);
  }

  public @Nullable Member resolveMethod(Class<?> type, String name, String descriptor) {
    for (Class<?> c = type.isArray() ? Object.class : type;
        c != null;
        c = c.isInterface() ? Object.class : c.getSuperclass()) {
      Member method = of(c).method(name, descriptor);
      if (method != null && (c == type || !type.isInterface() || method.is(Opcodes.ACC_PUBLIC))) {
        return method;
      }
    }
    return fromInterfaces(type, name, descriptor);
  }

  /** The method that a virtual call of {@code resolved} runs on this receiver. */
  public Member select(Class<?> receiver, Member resolved) {
    if (resolved.isStaticallyBound() || receiver.isArray()) {
      return resolved;
    }
    Member inClasses = fromClasses(receiver, resolved);
    if (inClasses != null) {
      return inClasses;
    }
    Member inherited = fromInterfaces(receiver, resolved.name(), resolved.descriptor());
    return inherited != null ? inherited : resolved;
  }

  private @Nullable Member fromClasses(@Nullable Class<?> type, Member resolved) {
    if (type == null || type == resolved.type()) {
      return type == null ? null : resolved;
    }
    Member candidate = of(type).method(resolved.name(), resolved.descriptor());
    boolean declared = candidate != null && !candidate.is(NOT_INHERITED);
    if (declared && (resolved.is(VISIBLE_OUTSIDE) || samePackage(type, resolved.type()))) {
      return candidate;
    }
    // A package-private method can also be overridden through an override that is more visible.
    Member above = fromClasses(type.getSuperclass(), resolved);
    return declared && above != null && above.is(VISIBLE_OUTSIDE) ? candidate : above;
  }

  /** The one most specific default method, or else any abstract declaration. */
  private @Nullable Member fromInterfaces(Class<?> type, String name, String descriptor) {
    Set<Class<?>> interfaces = new LinkedHashSet<>();
    addInterfaces(type, interfaces);
    List<Member> declarations = new ArrayList<>();
    for (Class<?> each : interfaces) {
      Member method = of(each).method(name, descriptor);
      if (method != null && !method.is(NOT_INHERITED)) {
        declarations.add(method);
      }
    }
    Member chosen = null;
    for (Member method : declarations) {
      if (isMostSpecific(method, declarations)
          && (chosen == null || chosen.is(Opcodes.ACC_ABSTRACT))) {
        chosen = method;
      }
    }
    return chosen;
  }

  private static boolean isMostSpecific(Member method, List<Member> declarations) {
    for (Member other : declarations) {
      if (other != method && method.type().isAssignableFrom(other.type())) {
        return false;
      }
    }
    return true;
  }

  private static void addInterfaces(@Nullable Class<?> type, Set<Class<?>> found) {
    if (type != null) {
      for (Class<?> each : type.getInterfaces()) {
        if (found.add(each)) {
          addInterfaces(each, found);
        }
      }
      addInterfaces(type.getSuperclass(), found);
    }
  }

  /** Tells whether code outside the JDK gives the class a {@code finalize} method. */
  public boolean hasFinalizer(Class<?> type) {
    for (Class<?> c = type; c != null && !Trusted.isJdk(c); c = c.getSuperclass()) {
      if (of(c).method("finalize", "()V") != null) {
        return true;
      }
    }
    return false;
  }

  public boolean hasFinalFields(Class<?> type) {
    for (Class<?> c = type; c != null && c != Object.class; c = c.getSuperclass()) {
      for (Member field : of(c).fields()) {
        if (field.is(Opcodes.ACC_FINAL) && !field.isStatic()) {
          return true;
        }
      }
    }
    return false;
  }

  public static boolean samePackage(Class<?> a, Class<?> b) {
    return a.getClassLoader() == b.getClassLoader()
        && a.getPackageName().equals(b.getPackageName());
  }

  /** The latest model of one class. Members are compared by identity, so a version has only one. */
  private static final class Slot {
    final @Nullable Source source;
    private @Nullable ClassModel model;
    private int modelVersion;

    Slot(@Nullable Source source) {
      this.source = source;
    }

    synchronized @Nullable ClassModel get(int version) {
      return modelVersion >= version ? model : null;
    }

    synchronized ClassModel offer(ClassModel read, int version) {
      if (model == null || modelVersion < version) {
        model = read;
        modelVersion = version;
      }
      return model;
    }
  }
}
