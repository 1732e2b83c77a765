package dev.tacit.agent.analysis;

import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.classes.Trusted;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Class models, and the JVM's rules for finding a member in them (JVMS 5.4.3 and 5.4.6). */
public final class Models {
  private static final int NOT_INHERITED = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC;
  private static final int VISIBLE_OUTSIDE = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;

  private final ClassValue<ClassModel> models;
  private final Set<String> readNames = ConcurrentHashMap.newKeySet();

  public Models(ClassBytes bytes) {
    models =
        new ClassValue<>() {
          @Override
          protected ClassModel computeValue(Class<?> type) {
            readNames.add(type.getName());
            return new ClassModel(type, bytes.of(type));
          }
        };
  }

  public ClassModel of(Class<?> type) {
    return models.get(type);
  }

  /** The names of the classes that have been read, and so may have twins. */
  public Set<String> readNames() {
    return readNames;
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
}
