package dev.tacit.agent.classes;

import dev.tacit.runtime.core.call.ActiveCalls;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import jdk.internal.access.JavaLangAccess;
import jdk.internal.access.SharedSecrets;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The JDK's own powers over classes and members, which only the agent's module is given. */
public final class Trusted {
  public static final Unsafe UNSAFE = Unsafe.getUnsafe();
  public static final JavaLangAccess LANG = SharedSecrets.getJavaLangAccess();
  public static final MethodHandles.Lookup LOOKUP = implLookup();

  private static final int HIDDEN_CLASS = 0x2;
  private static final int ALL_MODES = MethodHandles.lookup().lookupModes();

  static {
    // JDK 17 first uses this class in the first call of some handle, which may find no stack left.
    // An overflow in its initialiser would break method handles for good.
    try {
      Class.forName("java.lang.invoke.DirectMethodHandle$EnsureInitialized", true, null);
    } catch (ClassNotFoundException expected) {
      // Later JDKs do without it.
    }
  }

  private Trusted() {}

  /** The lookup that code in {@code type} would get from {@code MethodHandles.lookup()}. */
  public static MethodHandles.Lookup lookupOf(Class<?> type) {
    // Lookup hides its fields from reflection, and calling its constructor would cost a lambda
    // form.
    try {
      MethodHandles.Lookup lookup =
          (MethodHandles.Lookup) UNSAFE.allocateInstance(MethodHandles.Lookup.class);
      UNSAFE.putReference(
          lookup, UNSAFE.objectFieldOffset(MethodHandles.Lookup.class, "lookupClass"), type);
      UNSAFE.putInt(
          lookup, UNSAFE.objectFieldOffset(MethodHandles.Lookup.class, "allowedModes"), ALL_MODES);
      return lookup;
    } catch (InstantiationException e) {
      throw new LinkageError("Cannot make a lookup", e);
    }
  }

  /** Defines an ordinary class in the package, module and loader of {@code neighbour}. */
  public static Class<?> defineBeside(Class<?> neighbour, String name, byte[] bytes) {
    Module engine = Tx.class.getModule();
    if (!neighbour.getModule().canRead(engine)) {
      LANG.addReads(neighbour.getModule(), engine);
    }
    // With no protection domain, coverage agents leave the class alone.
    return LANG.defineClass(neighbour.getClassLoader(), name, bytes, null, "Tacit");
  }

  /**
   * Defines a hidden class among the engine's. It can be unloaded, it stays out of stack traces,
   * and HotSpot obeys its inlining annotations.
   */
  public static Class<?> defineHidden(String name, byte[] bytes, @Nullable Object classData) {
    return LANG.defineClass(
        null, ActiveCalls.class, name, bytes, null, true, HIDDEN_CLASS, classData);
  }

  public static MethodHandle findStatic(Class<?> owner, String name, MethodType type) {
    try {
      return LOOKUP.findStatic(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link " + owner.getName() + "." + name, e);
    }
  }

  public static MethodHandle findVirtual(Class<?> owner, String name, MethodType type) {
    try {
      return LOOKUP.findVirtual(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link " + owner.getName() + "." + name, e);
    }
  }

  /** A handle that runs a constructor on an object that is already allocated. */
  public static MethodHandle initialiser(Class<?> owner, MethodType type)
      throws ReflectiveOperationException {
    MethodHandle allocating = LOOKUP.findConstructor(owner, type);
    Class<?> direct = Class.forName("java.lang.invoke.DirectMethodHandle");
    Object member =
        UNSAFE.getReference(
            allocating, UNSAFE.objectFieldOffset(allocating.getClass(), "initMethod"));
    Class<?> form = Class.forName("java.lang.invoke.LambdaForm");
    try {
      Object prepared =
          LOOKUP
              .findStatic(
                  direct, "preparedLambdaForm", MethodType.methodType(form, member.getClass()))
              .invoke(member);
      return (MethodHandle)
          LOOKUP
              .findConstructor(
                  direct,
                  MethodType.methodType(
                      void.class, MethodType.class, form, member.getClass(), boolean.class))
              .invoke(type.insertParameterTypes(0, owner), prepared, member, false);
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }

  /** Loads a class as code in {@code from} would, without initialising it. */
  public static Class<?> load(String internalName, Class<?> from) {
    try {
      return Class.forName(internalName.replace('/', '.'), false, from.getClassLoader());
    } catch (ClassNotFoundException e) {
      NoClassDefFoundError error = new NoClassDefFoundError(internalName);
      error.initCause(e);
      throw error;
    }
  }

  /** The type that a descriptor names for code in {@code from}. */
  public static MethodType methodType(String descriptor, Class<?> from) {
    Type[] arguments = Type.getArgumentTypes(descriptor);
    Class<?>[] parameters = new Class<?>[arguments.length];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = load(arguments[i], from);
    }
    return MethodType.methodType(load(Type.getReturnType(descriptor), from), parameters);
  }

  public static Class<?> load(Type type, Class<?> from) {
    return switch (type.getSort()) {
      case Type.VOID -> void.class;
      case Type.BOOLEAN -> boolean.class;
      case Type.CHAR -> char.class;
      case Type.BYTE -> byte.class;
      case Type.SHORT -> short.class;
      case Type.INT -> int.class;
      case Type.FLOAT -> float.class;
      case Type.LONG -> long.class;
      case Type.DOUBLE -> double.class;
      default -> load(type.getInternalName(), from);
    };
  }

  /** Tells whether the class is part of the JDK. */
  public static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return (loader == null || loader == ClassLoader.getPlatformClassLoader())
        && type.getModule().getLayer() != null;
  }

  private static MethodHandles.Lookup implLookup() {
    Class<?> type = MethodHandles.lookup().getClass();
    return (MethodHandles.Lookup)
        UNSAFE.getReference(type, UNSAFE.objectFieldOffset(type, "IMPL_LOOKUP"));
  }
}
