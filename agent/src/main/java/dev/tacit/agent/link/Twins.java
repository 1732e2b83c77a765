package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Basis;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.TwinClass;
import dev.tacit.agent.twin.Variant;
import dev.tacit.runtime.core.diag.Errors;
import java.lang.invoke.MethodHandle;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * The twins of one generation. Each is written again once a class that it was made from has
 * changed. Two threads may write the same twin; either serves.
 */
final class Twins {
  private static final ThreadLocal<@Nullable Collection<TwinSites>> REPORTED = new ThreadLocal<>();

  private final Generation generation;
  private final PerClass<Defined> defined = new PerClass<>();
  private final TwinHolders holders;

  Twins(Generation generation) {
    this.generation = generation;
    this.holders = new TwinHolders(generation);
  }

  /** From now on, adds the class of each twin that this thread asks for. Null ends that. */
  static void reportTo(@Nullable Collection<TwinSites> found) {
    REPORTED.set(found);
  }

  /** Every class of twins that this class has, in any flavour. */
  List<TwinSites> beside(Class<?> original) {
    return holders.beside(original);
  }

  MethodHandle of(Member method, Flavor flavor, Variant variant) {
    try {
      return Objects.requireNonNull(find(method, flavor, variant));
    } catch (RuntimeException | VerifyError | ClassFormatError e) {
      throw Errors.of(method + " cannot run in a transaction: " + e, e);
    }
  }

  /** The twin of a lambda's method, or null if what it calls cannot be told. */
  @Nullable MethodHandle ofLambda(Member method, Flavor flavor) {
    return find(method, flavor, Variant.GENERAL);
  }

  private @Nullable MethodHandle find(Member method, Flavor flavor, Variant variant) {
    Defined twin = defined.get(method.type()).get(key(method, flavor, variant));
    if (twin == null || !twin.basis.isCurrent()) {
      twin = define(method, flavor, variant);
    }
    if (twin == null) {
      return null;
    }
    twin.basis.use();
    Collection<TwinSites> reported = REPORTED.get();
    if (reported != null) {
      reported.add(TwinHolders.sitesOf(twin.holder));
    }
    return Trusted.findStatic(
        twin.holder, twin.name, flavor.type(method.descriptor(), !method.isStatic()));
  }

  private @Nullable Defined define(Member method, Flavor flavor, Variant variant) {
    Models models = generation.rules.models();
    Class<?> host = method.type();
    Role role;
    TwinClass.Written written;
    Basis basis = Basis.open();
    try {
      Member current = models.current(method);
      role = generation.rules.role(host);
      if (host.isHidden()) {
        Member target = Lambdas.implementation(host, models);
        if (target == null) {
          return null;
        }
        host = target.is(Opcodes.ACC_PRIVATE) ? target.type() : host.getNestHost();
        written =
            TwinClass.ofSynthetic(
                models.of(host),
                LambdaAdapter.write(current, target),
                flavor,
                role,
                generation.rules);
      } else {
        written = TwinClass.of(current, flavor, variant, generation.rules);
      }
    } finally {
      basis.close();
    }
    String key = key(method, flavor, variant);
    Class<?> holder =
        holders.define(
            host, method.type().getName() + key, written, role, flavor, !basis.isEmpty());
    Map<String, Defined> known = defined.get(method.type());
    Defined twin = new Defined(holder, written.twins().get(0).name(), basis);
    known.put(key, twin);
    for (TwinClass.Twin each :
        host == method.type() ? written.twins() : List.<TwinClass.Twin>of()) {
      String sibling = key(Objects.requireNonNull(each.method()), flavor, each.variant());
      Defined earlier = known.get(sibling);
      if (earlier == null || !earlier.basis.isCurrent()) {
        known.put(sibling, new Defined(holder, each.name(), basis));
      }
    }
    return twin;
  }

  private static String key(Member method, Flavor flavor, Variant variant) {
    return method.name() + method.descriptor() + flavor + variant;
  }

  private record Defined(Class<?> holder, String name, Basis basis) {}
}
