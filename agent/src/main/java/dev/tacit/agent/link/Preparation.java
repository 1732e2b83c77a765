package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.entry.ApiRedirect;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.SiteRequest;
import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.site.Site;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/**
 * Makes and links one flavour's twins for a site before a transaction needs them. From the site's
 * roots it follows each call that some twin of the same class has made, in any flavour, to the
 * receivers that were seen there. All of that is loaded and initialised already.
 */
final class Preparation {
  private static final MethodHandle CONSTANT_LINKER = jdkLinker("linkToTargetMethod");
  private static final MethodHandle MUTABLE_LINKER = jdkLinker("linkToCallSiteMethod");

  private final Generation generation;
  private final List<Roots> allRoots;
  private final Flavor flavor;
  private final Queue<TwinSites> found = new ArrayDeque<>();
  private final Set<Object> done = new HashSet<>();

  /** For each class, the calls that its twins have made, and their receivers. */
  private final Map<Class<?>, Map<Object, Set<Class<?>>>> calls = new HashMap<>();

  Preparation(Generation generation, List<Roots> allRoots, Flavor flavor) {
    this.generation = generation;
    this.allRoots = allRoots;
    this.flavor = flavor;
  }

  void run(Site site) {
    Twins.reportTo(found);
    try {
      for (Roots roots : allRoots) {
        if (roots.site == site) {
          prepare(roots);
        }
      }
      for (TwinSites twin = found.poll(); twin != null; twin = found.poll()) {
        if (done.add(twin)) {
          prepare(twin);
        }
      }
    } finally {
      Twins.reportTo(null);
    }
  }

  private void prepare(Roots roots) {
    if (done.add(roots)) {
      roots.prepare(flavor);
    }
  }

  private void prepare(TwinSites twin) {
    StackRoom.forLinking();
    Map<Object, Set<Class<?>>> made = calls.computeIfAbsent(twin.caller, this::callsMadeBy);
    for (int number = 0; number < twin.requests.size(); number++) {
      SiteRequest request = twin.requests.get(number);
      Set<Class<?>> receivers = made.get(key(request));
      try {
        if (receivers != null) {
          prepare(twin, number, receivers);
        }
      } catch (RuntimeException | LinkageError e) {
        // The transaction that gets here meets the same error, and the other calls still gain.
        Log.debug("Cannot prepare " + request + " in " + twin.caller + ": " + e);
      }
    }
  }

  private void prepare(TwinSites twin, int number, Set<Class<?>> receivers) {
    SiteRequest request = twin.requests.get(number);
    CallSite site = twin.prepare(number, receivers);
    if (site != null) {
      makeJdkLinker(site);
    }
    if (isIndirect(request) && done.add(generation.indirectTargets)) {
      prepareIndirectTargets();
    }
    if (request instanceof SiteRequest.Call call
        && ApiRedirect.isApi(call.owner().replace('/', '.'))) {
      // The API finds its lambdas' twins as it runs. Most likely they stand beside the call.
      for (Roots roots : allRoots) {
        if (roots.owner().isHidden() && roots.owner().getNestHost() == twin.caller.getNestHost()) {
          prepare(roots);
        }
      }
    }
  }

  private static boolean isIndirect(SiteRequest request) {
    return request instanceof SiteRequest.Call call
        ? call.owner().startsWith("java/lang/reflect/")
            || call.owner().equals("java/lang/invoke/MethodHandle")
        : request instanceof SiteRequest.Dynamic dynamic && !Bootstraps.isPure(dynamic);
  }

  /** No site keeps track of where its indirect calls have gone, so this takes those of all. */
  private void prepareIndirectTargets() {
    Targets context = generation.indirectContext(flavor);
    for (Member method : generation.indirectTargets.toArray(new Member[0])) {
      context.spreading(context.direct(generation.rules.models().current(method)));
    }
  }

  private Map<Object, Set<Class<?>>> callsMadeBy(Class<?> caller) {
    Map<Object, Set<Class<?>>> made = new HashMap<>();
    for (TwinSites twin : generation.twins.beside(caller)) {
      for (int number = 0; number < twin.requests.size(); number++) {
        if (twin.wasReached(number)) {
          made.computeIfAbsent(key(twin.requests.get(number)), unused -> new LinkedHashSet<>())
              .addAll(twin.receivers(number));
        }
      }
    }
    return made;
  }

  /** Flavours may differ in the variant that they call. */
  private static Object key(SiteRequest request) {
    return request instanceof SiteRequest.Call call
        ? List.of(call.opcode(), call.owner(), call.name(), call.descriptor())
        : request;
  }

  /** Only running an instruction links it, but the class that the JDK needs for that is shared. */
  private static void makeJdkLinker(CallSite site) {
    try {
      (site instanceof ConstantCallSite ? CONSTANT_LINKER : MUTABLE_LINKER).invoke(site.type());
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }

  private static MethodHandle jdkLinker(String name) {
    return Trusted.findStatic(
        Trusted.load("java/lang/invoke/Invokers", Object.class),
        name,
        MethodType.methodType(
            Trusted.load("java/lang/invoke/MemberName", Object.class), MethodType.class));
  }
}
