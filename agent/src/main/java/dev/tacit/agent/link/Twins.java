package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.TwinClass;
import dev.tacit.agent.twin.Variant;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.Log;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;

/** The twins of one generation. Two threads may write the same twin; either serves. */
final class Twins {
  private final Generation generation;
  private final PerClass<Defined> defined = new PerClass<>();
  private final PerClass<MethodHandle> adapters = new PerClass<>();

  Twins(Generation generation) {
    this.generation = generation;
  }

  static TwinSites sitesOf(Class<?> twin) {
    return (TwinSites) Trusted.UNSAFE.getReferenceVolatile(twin, linksOffset(twin));
  }

  MethodHandle of(Member method, Flavor flavor, Variant variant) {
    Map<String, Defined> known = defined.get(method.type());
    Defined twin = known.get(key(method, flavor, variant));
    MethodType type = flavor.type(method.descriptor(), !method.isStatic());
    try {
      if (twin == null) {
        TwinClass.Written written = TwinClass.of(method, flavor, variant, generation.rules);
        Class<?> holder =
            define(method.type(), written, generation.rules.role(method.type()), flavor);
        for (TwinClass.Twin each : written.twins()) {
          known.putIfAbsent(
              key(Objects.requireNonNull(each.method()), flavor, each.variant()),
              new Defined(holder, each.name()));
        }
        twin = new Defined(holder, written.twins().get(0).name());
      }
      return Trusted.findStatic(twin.holder, twin.name, type);
    } catch (RuntimeException | VerifyError | ClassFormatError e) {
      throw Errors.of(method + " cannot run in a transaction: " + e, e);
    }
  }

  /** The twin of a lambda's method, or null if what it calls cannot be told. */
  @Nullable MethodHandle ofLambda(Member method, Flavor flavor) {
    Map<String, MethodHandle> known = adapters.get(method.type());
    String key = key(method, flavor, Variant.GENERAL);
    MethodHandle adapter = known.get(key);
    Models models = generation.rules.models();
    Member target = adapter == null ? Lambdas.implementation(method.type(), models) : null;
    if (target != null) {
      Class<?> host = target.is(Opcodes.ACC_PRIVATE) ? target.type() : method.type().getNestHost();
      Role role = generation.rules.role(method.type());
      MethodNode code = LambdaAdapter.write(method, target);
      TwinClass.Written written =
          TwinClass.ofSynthetic(models.of(host), code, flavor, role, generation.rules);
      adapter =
          Trusted.findStatic(
              define(host, written, role, flavor),
              written.twins().get(0).name(),
              flavor.type(method.descriptor(), true));
      known.put(key, adapter);
    }
    return adapter;
  }

  private Class<?> define(Class<?> original, TwinClass.Written written, Role role, Flavor flavor) {
    if (Log.enabled(Log.Level.DEBUG)) {
      Log.debug("Twin " + written.name() + " for " + written.twins().get(0).name() + ", " + flavor);
    }
    Class<?> holder = Trusted.defineBeside(original, written.name(), written.bytes());
    Trusted.UNSAFE.ensureClassInitialized(holder);
    Trusted.UNSAFE.putReferenceVolatile(
        holder,
        linksOffset(holder),
        new TwinSites(new Targets(generation, original, role, flavor), written.requests()));
    return holder;
  }

  private static long linksOffset(Class<?> twin) {
    return Trusted.UNSAFE.objectFieldOffset(twin, TwinClass.LINKS_FIELD);
  }

  private static String key(Member method, Flavor flavor, Variant variant) {
    return method.name() + method.descriptor() + flavor + variant;
  }

  private record Defined(Class<?> holder, String name) {}
}
