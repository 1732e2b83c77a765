package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.jdk.PolymorphicCalls;
import dev.tacit.agent.twin.SiteRequest;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Links the call sites of one class of twins. */
final class TwinSites {
  private final Targets targets;
  private final List<SiteRequest> requests;
  private final Class<?> caller;
  private final Models models;

  TwinSites(Targets targets, List<SiteRequest> requests) {
    this.targets = targets;
    this.requests = requests;
    this.caller = targets.caller();
    this.models = targets.rules().models();
  }

  CallSite link(int number, MethodType type) {
    try {
      return link(requests.get(number), type);
    } catch (RuntimeException | LinkageError e) {
      // Thrown from here it would be wrapped, and remembered. The next call tries again.
      return new ConstantCallSite(
          Shapes.dispatch(
              new Resolver() {
                @Override
                public MethodHandle resolve(@Nullable Object first) {
                  return link(requests.get(number), type).getTarget();
                }
              },
              type));
    }
  }

  private CallSite link(SiteRequest request, MethodType type) {
    if (request instanceof SiteRequest.Call call) {
      return call(call, type);
    } else if (request instanceof SiteRequest.Initialised initialised) {
      return new AfterInitialisation(initialised.type(), type) {
        @Override
        MethodHandle target() {
          return MethodHandles.constant(Class.class, initialised.type());
        }
      }.site();
    } else if (request instanceof SiteRequest.Dynamic dynamic) {
      return new ConstantCallSite(new Bootstraps(caller).link(dynamic, targets));
    } else if (request instanceof SiteRequest.Constant constant) {
      return new ConstantCallSite(
          MethodHandles.constant(
              type.returnType(), new Bootstraps(caller).constant(constant.value())));
    }
    throw (LinkageError) ((SiteRequest.Failure) request).error().fillInStackTrace();
  }

  private CallSite call(SiteRequest.Call call, MethodType type) {
    Class<?> owner = Trusted.load(call.owner(), caller);
    if (PolymorphicCalls.isPolymorphic(owner, call.name())) {
      return new ConstantCallSite(
          Targets.insteadOf(
              call.variant(),
              PolymorphicCalls.link(owner, call.name(), call.descriptor(), targets)));
    }
    Member method = resolve(call);
    if (method.isStatic()) {
      return new AfterInitialisation(method.type(), type) {
        @Override
        MethodHandle target() {
          return targets.direct(method, call.variant());
        }
      }.site();
    }
    if (call.opcode() == Opcodes.INVOKESPECIAL) {
      // Object's constructor has no code to twin. A twin calls it only to register a finalizer.
      boolean registers = method.isConstructor() && owner == Object.class;
      return new ConstantCallSite(
          registers ? targets.raw(method) : targets.direct(method, call.variant()));
    }
    if (method.isStaticallyBound() || Modifier.isFinal(owner.getModifiers())) {
      return new ConstantCallSite(targets.direct(models.select(owner, method), call.variant()));
    }
    return ReceiverCache.ofCall(targets, method, call.variant());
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
