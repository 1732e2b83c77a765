package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.jdk.PolymorphicCalls;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.SiteRequest;
import dev.tacit.agent.twin.Variant;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Links the call sites of one class of twins. */
final class TwinSites {
  final Class<?> caller;
  final List<SiteRequest> requests;

  private final Targets targets;
  private final SharedSites shared;
  private final Models models;

  /** Filled racily: a record's fields are final, and either of two sites will do. */
  private final @Nullable Linked[] linked;

  /** Which sites the JVM has asked for. Racy, since it only guides a {@link Preparation}. */
  private final boolean[] reached;

  /** A site, and what finds its targets unless it has only one for good. */
  private record Linked(CallSite site, @Nullable Resolver resolver) {
    Linked(MethodHandle constant) {
      this(new ConstantCallSite(constant), null);
    }

    Linked(Link link) {
      this(link.site(), link);
    }
  }

  TwinSites(Targets targets, SharedSites shared, List<SiteRequest> requests) {
    this.targets = targets;
    this.shared = shared;
    this.requests = requests;
    this.caller = targets.caller();
    this.models = targets.rules().models();
    this.linked = new Linked[requests.size()];
    this.reached = new boolean[requests.size()];
  }

  CallSite link(int number, MethodType type) {
    reached[number] = true;
    try {
      return linked(number, type).site;
    } catch (RuntimeException | LinkageError e) {
      // Thrown from here it would be wrapped, and remembered. The next call tries again.
      return new ConstantCallSite(
          Shapes.dispatch(
              new Resolver() {
                @Override
                public MethodHandle resolve(@Nullable Object first) {
                  return linked(number, type).site.getTarget();
                }
              },
              type));
    }
  }

  boolean wasReached(int number) {
    return reached[number];
  }

  List<Class<?>> receivers(int number) {
    Linked known = linked[number];
    return known != null && known.resolver instanceof ReceiverCache cache
        ? cache.receivers()
        : List.of();
  }

  /**
   * Links a site ahead of its first use, and asks for the twins that it calls. Returns null where
   * that could run the application's code.
   */
  @Nullable CallSite prepare(int number, Collection<Class<?>> receivers) {
    SiteRequest request = requests.get(number);
    Flavor flavor = targets.flavor();
    if (request instanceof SiteRequest.Dynamic dynamic && shared.has(caller, dynamic)) {
      return linked(number, flavor.type(dynamic.descriptor(), false)).site;
    }
    if (request instanceof SiteRequest.Initialised) {
      return linked(number, MethodType.methodType(Class.class)).site;
    }
    if (!(request instanceof SiteRequest.Call call)) {
      return null;
    }
    Linked site =
        linked(number, flavor.type(call.descriptor(), call.opcode() != Opcodes.INVOKESTATIC));
    if (site.resolver instanceof ReceiverCache cache) {
      cache.prepare(receivers);
    } else if (site.resolver instanceof Link link && !link.awaitsInitialiser()) {
      link.target();
    }
    return site.site;
  }

  private Linked linked(int number, MethodType type) {
    Linked known = linked[number];
    if (known == null || !known.site.type().equals(type)) {
      known = link(requests.get(number), type);
      linked[number] = known;
    }
    return known;
  }

  private Linked link(SiteRequest request, MethodType type) {
    if (request instanceof SiteRequest.Call call) {
      return call(call, type);
    } else if (request instanceof SiteRequest.Initialised initialised) {
      return new Linked(
          new Link(type, initialised.type()) {
            @Override
            MethodHandle target() {
              return MethodHandles.constant(Class.class, initialised.type());
            }
          });
    } else if (request instanceof SiteRequest.Dynamic dynamic) {
      return new Linked(Bootstraps.link(dynamic, shared.of(caller, dynamic), targets));
    } else if (request instanceof SiteRequest.Constant constant) {
      return new Linked(
          MethodHandles.constant(
              type.returnType(), new Bootstraps(caller).constant(constant.value())));
    }
    throw (LinkageError) ((SiteRequest.Failure) request).error().fillInStackTrace();
  }

  private Linked call(SiteRequest.Call call, MethodType type) {
    Class<?> owner = Trusted.load(call.owner(), caller);
    if (PolymorphicCalls.isPolymorphic(owner, call.name())) {
      return new Linked(
          Targets.insteadOf(
              call.variant(),
              PolymorphicCalls.link(owner, call.name(), call.descriptor(), targets)));
    }
    Member method = resolve(call);
    if (method.isConstructor() && owner == Object.class) {
      // Object's constructor has no code to twin. A twin calls it only to register a finalizer.
      return new Linked(targets.raw(method));
    }
    if (method.isStatic() || call.opcode() == Opcodes.INVOKESPECIAL) {
      return direct(method, call.variant(), type);
    }
    if (method.isStaticallyBound() || Modifier.isFinal(owner.getModifiers())) {
      return direct(models.select(owner, method), call.variant(), type);
    }
    ReceiverCache cache = new ReceiverCache(targets, method, call.variant());
    return new Linked(cache.site, cache);
  }

  private Linked direct(Member method, Variant variant, MethodType type) {
    return new Linked(
        new Link(type, method.isStatic() ? method.type() : null) {
          @Override
          MethodHandle target() {
            return targets.direct(models.current(method), variant);
          }
        });
  }

  private Member resolve(SiteRequest.Call call) {
    Class<?> owner = Trusted.load(call.owner(), caller);
    boolean toSuper =
        call.opcode() == Opcodes.INVOKESPECIAL
            && !call.name().equals("<init>")
            && !owner.isInterface()
            && owner != caller
            && !caller.isInterface();
    Member method =
        models.resolveMethod(
            toSuper ? caller.getSuperclass() : owner, call.name(), call.descriptor());
    if (method == null || (method.isConstructor() && method.type() != owner)) {
      throw new NoSuchMethodError(owner.getName() + "." + call.name() + call.descriptor());
    }
    if (method.isStatic() != (call.opcode() == Opcodes.INVOKESTATIC)) {
      throw new IncompatibleClassChangeError(method + call.descriptor());
    }
    return method;
  }
}
