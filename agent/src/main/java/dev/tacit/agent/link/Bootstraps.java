package dev.tacit.agent.link;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.jdk.CallContext;
import dev.tacit.agent.jdk.PolymorphicCalls;
import dev.tacit.agent.twin.SiteRequest;
import dev.tacit.runtime.core.sync.Elision;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.StringConcatFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Resolves a twin's dynamic call sites and constants with the rights of its original class. */
final class Bootstraps {
  /** What these link calls no code but the JDK's, on values that cannot change. */
  private static final Set<String> PURE =
      Set.of(
          "java/lang/invoke/LambdaMetafactory",
          "java/lang/invoke/StringConcatFactory",
          "java/lang/runtime/SwitchBootstraps");

  private final Class<?> caller;
  private final MethodHandles.Lookup lookup;

  Bootstraps(Class<?> caller) {
    this.caller = caller;
    this.lookup = Trusted.lookupOf(caller);
  }

  static boolean isPure(SiteRequest.Dynamic call) {
    return PURE.contains(call.bootstrap().getOwner());
  }

  /** Calls the bootstrap method. */
  CallSite site(SiteRequest.Dynamic call) {
    MethodType type = Trusted.methodType(call.descriptor(), caller);
    return (CallSite)
        Objects.requireNonNull(invoke(call.bootstrap(), call.name(), type, call.arguments()));
  }

  /** Calls what the bootstrap method has returned, with the type of a twin. */
  static MethodHandle link(SiteRequest.Dynamic call, CallSite site, CallContext context) {
    Handle bootstrap = call.bootstrap();
    MethodHandle target = site.dynamicInvoker();
    if (Elision.ON && bootstrap.getOwner().equals("java/lang/invoke/StringConcatFactory")) {
      return OutOfLine.of(context.flavor().ignoringTx(target));
    }
    return isPure(call)
        ? context.flavor().ignoringTx(target)
        : PolymorphicCalls.linkHandle(target, context);
  }

  @Nullable Object constant(Object value) {
    if (value instanceof Type type) {
      return type.getSort() == Type.METHOD
          ? Trusted.methodType(type.getDescriptor(), caller)
          : Trusted.load(type, caller);
    }
    if (value instanceof ConstantDynamic dynamic) {
      List<Object> arguments = new ArrayList<>();
      for (int i = 0; i < dynamic.getBootstrapMethodArgumentCount(); i++) {
        arguments.add(dynamic.getBootstrapMethodArgument(i));
      }
      return invoke(
          dynamic.getBootstrapMethod(),
          dynamic.getName(),
          Trusted.load(Type.getType(dynamic.getDescriptor()), caller),
          arguments);
    }
    return value instanceof Handle handle ? handle(handle) : value;
  }

  private @Nullable Object invoke(
      Handle bootstrap, String name, Object type, List<Object> arguments) {
    List<@Nullable Object> all = new ArrayList<>();
    for (Object argument : arguments) {
      all.add(constant(argument));
    }
    try {
      // The two common ones directly, which spares a cold JVM several lambda forms.
      if (bootstrap.getOwner().equals("java/lang/invoke/LambdaMetafactory")
          && bootstrap.getName().equals("metafactory")) {
        return LambdaMetafactory.metafactory(
            lookup,
            name,
            (MethodType) type,
            (MethodType) all.get(0),
            (MethodHandle) all.get(1),
            (MethodType) all.get(2));
      }
      if (bootstrap.getOwner().equals("java/lang/invoke/StringConcatFactory") && !all.isEmpty()) {
        return StringConcatFactory.makeConcatWithConstants(
            lookup,
            name,
            (MethodType) type,
            (String) all.get(0),
            all.subList(1, all.size()).toArray());
      }
      all.addAll(0, List.of(lookup, name, type));
      return handle(bootstrap).invokeWithArguments(all);
    } catch (Error e) {
      throw e;
    } catch (Throwable thrown) {
      throw new BootstrapMethodError(thrown);
    }
  }

  private MethodHandle handle(Handle handle) {
    Class<?> owner = Trusted.load(handle.getOwner(), caller);
    String name = handle.getName();
    try {
      if (handle.getTag() <= Opcodes.H_PUTSTATIC) {
        Class<?> type = Trusted.load(Type.getType(handle.getDesc()), caller);
        return switch (handle.getTag()) {
          case Opcodes.H_GETFIELD -> lookup.findGetter(owner, name, type);
          case Opcodes.H_GETSTATIC -> lookup.findStaticGetter(owner, name, type);
          case Opcodes.H_PUTFIELD -> lookup.findSetter(owner, name, type);
          default -> lookup.findStaticSetter(owner, name, type);
        };
      }
      MethodType type = Trusted.methodType(handle.getDesc(), caller);
      return switch (handle.getTag()) {
        case Opcodes.H_INVOKESTATIC -> lookup.findStatic(owner, name, type);
        case Opcodes.H_INVOKESPECIAL -> lookup.findSpecial(owner, name, type, caller);
        case Opcodes.H_NEWINVOKESPECIAL -> lookup.findConstructor(owner, type);
        default -> lookup.findVirtual(owner, name, type);
      };
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot resolve " + handle, e);
    }
  }
}
