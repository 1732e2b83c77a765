package dev.tacit.agent.link;

import dev.tacit.agent.analysis.JdkTable;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.analysis.Rules;
import dev.tacit.agent.analysis.Treatment;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.entry.ApiRedirect;
import dev.tacit.agent.jdk.CallContext;
import dev.tacit.agent.jdk.IndirectCalls;
import dev.tacit.agent.jdk.JdkMethods;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.Variant;
import dev.tacit.runtime.core.call.ActiveCalls;
import dev.tacit.runtime.core.call.Api;
import dev.tacit.runtime.core.effect.Span;
import dev.tacit.runtime.core.engine.NotNew;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.optimistic.Sandbox;
import dev.tacit.runtime.core.linkage.Advice;
import dev.tacit.runtime.core.linkage.Resolver;
import dev.tacit.runtime.core.sync.Elision;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** What one class's twins of one flavour run for each method. Every handle has a twin's type. */
final class Targets implements CallContext {
  private final Generation generation;
  private final Rules rules;
  private final Class<?> caller;
  private final Role role;
  private final Flavor flavor;

  /**
   * The name of the class of twins that makes these calls; null for a root or a reflective call.
   */
  private final @Nullable String holder;

  Targets(Generation generation, Class<?> caller, Role role, Flavor flavor) {
    this(generation, caller, role, flavor, null);
  }

  Targets(
      Generation generation, Class<?> caller, Role role, Flavor flavor, @Nullable String holder) {
    this.holder = holder;
    this.generation = generation;
    this.rules = generation.rules;
    this.caller = caller;
    this.role = role;
    this.flavor = flavor;
  }

  @Override
  public Class<?> caller() {
    return caller;
  }

  @Override
  public Flavor flavor() {
    return flavor;
  }

  @Override
  public TwinRules rules() {
    return rules;
  }

  @Override
  public MethodHandle direct(Member method) {
    return direct(method, Variant.GENERAL);
  }

  @Override
  public MethodHandle virtual(Member resolved) {
    return resolved.isStaticallyBound()
        ? direct(resolved)
        : ReceiverCache.ofCall(this, resolved, Variant.GENERAL).dynamicInvoker();
  }

  @Override
  public MethodHandle twin(Member method) {
    return generation.twins.of(method, flavor, Variant.GENERAL);
  }

  @Override
  public MethodHandle asPlainCall(MethodHandle target) {
    return flavor.speculates() ? target : inSpan(target, Role.PLAIN);
  }

  @Override
  public IndirectCalls indirect() {
    return generation.indirect(flavor);
  }

  @Override
  public MethodHandle spreading(MethodHandle twin) {
    return Boxing.spreading(flavor.isSandboxed() ? around(twin, Advice.VALIDATES_OUTCOME) : twin);
  }

  @Override
  public MethodHandle collecting(MethodHandle boxed, MethodType twinType) {
    return Boxing.collecting(boxed, twinType);
  }

  @Override
  public MethodHandle around(MethodHandle target, Advice advice) {
    return Shapes.around(target, advice);
  }

  @Override
  public MethodHandle dispatch(Resolver resolver, MethodType type) {
    return Shapes.dispatch(resolver, type);
  }

  @Override
  public MethodHandle raw(Member method) {
    Class<?> owner = method.type();
    MethodType type = Trusted.methodType(method.descriptor(), owner);
    boolean sensitive = JdkTable.isCallerSensitive(method);
    MethodHandles.Lookup lookup =
        sensitive
            ? Trusted.lookupOf(caller.isHidden() ? caller.getNestHost() : caller)
            : Trusted.LOOKUP;
    try {
      if (method.isConstructor()) {
        return flavor.ignoringTx(Trusted.initialiser(owner, type));
      }
      if (method.isStatic()) {
        return flavor.ignoringTx(lookup.findStatic(owner, method.name(), type));
      }
      return flavor.ignoringTx(
          sensitive || method.isStaticallyBound()
              ? lookup.findVirtual(owner, method.name(), type)
              : lookup.findSpecial(owner, method.name(), type, owner));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link " + method, e);
    }
  }

  /** A call of exactly this method. */
  MethodHandle direct(Member method, Variant wanted) {
    if (method.is(Opcodes.ACC_ABSTRACT)) {
      throw new AbstractMethodError(method + method.descriptor());
    }
    if (caller == Object.class) {
      generation.indirectTargets.add(method);
    }
    boolean plain = rules.isPlainCall(caller, method);
    Variant variant = plain ? wanted : Variant.GENERAL;
    // Where another agent's code stands around an entry, that runs, and the entry then joins.
    MethodHandle target =
        !plain && method.annotations().contains(ClassBytes.WRAPPED)
            ? effect(raw(method), method.toString())
            : body(method, variant);
    if (!plain && rules.atomicSpec(method) != null) {
      target =
          around(
              target,
              new Advice.Scope(
                  generation.sites.site(method.type(), method.name(), method.descriptor())));
    }
    if (wanted == Variant.OWN_RECEIVER
        && !plain
        && !JdkTable.isClosedValue(method.type().getName())) {
      target = around(target, Advice.RECEIVER_ESCAPES);
    }
    if (!plain) {
      target = insteadOf(wanted, target);
    }
    return flavor.speculates() || !rules.treatment(caller, method).kind().mayWrite()
        ? target
        : inSpan(target, rules.role(method.type()));
  }

  /** Fits a target that is no twin of the wanted variant to a caller that expects one. */
  static MethodHandle insteadOf(Variant wanted, MethodHandle target) {
    return wanted == Variant.YIELDS_NEW
        ? MethodHandles.filterReturnValue(
            target, Trusted.findStatic(NotNew.class, "wrap", MethodType.genericMethodType(1)))
        : target;
  }

  /** The method's work, without the scope of an atomic method or the span of a call. */
  MethodHandle body(Member method, Variant variant) {
    Treatment treatment = rules.treatment(caller, method);
    MethodHandle body = body(method, variant, treatment);
    return flavor.isSandboxed() ? sandboxed(body, method, treatment.kind()) : body;
  }

  /** Guards a call that leaves the twins. An effect validates by itself. */
  private MethodHandle sandboxed(MethodHandle body, Member method, Treatment.Kind kind) {
    return switch (kind) {
      case TWIN, READS, SUBSTITUTE, LAMBDA, EFFECT, IRREVOCABLE -> body;
      case UNTRACKED -> handingOver(body);
      default ->
          kind == Treatment.Kind.RAW && rules.isBounded(method.type().getName(), method.name())
              ? body
              : around(body, Advice.VALIDATES_OPERANDS);
    };
  }

  /** Has one call in each cycle validate, so that no recursion runs away on torn data. */
  private MethodHandle boundingRecursion(MethodHandle twin) {
    if (!flavor.isSandboxed() || holder == null) {
      return twin;
    }
    String callee = Trusted.LOOKUP.revealDirect(twin).getDeclaringClass().getName();
    return generation.cycles.closesCycle(holder, callee)
        ? around(twin, Advice.VALIDATES_OPERANDS)
        : twin;
  }

  private static MethodHandle handingOver(MethodHandle untracked) {
    MethodHandle handOver =
        Trusted.findStatic(
            Sandbox.class, "handOver", MethodType.methodType(void.class, Object.class, Tx.class));
    List<Class<?>> operands = untracked.type().parameterList();
    int tx = operands.size() - 1;
    MethodHandle call =
        MethodHandles.foldArguments(
            untracked, tx, MethodHandles.insertArguments(handOver, 0, (Object) null));
    for (int i = 0; i < tx; i++) {
      if (operands.get(i) == Object.class) {
        call =
            MethodHandles.foldArguments(
                call, i, MethodHandles.dropArguments(handOver, 1, operands.subList(i + 1, tx)));
      }
    }
    return call;
  }

  private MethodHandle body(Member method, Variant variant, Treatment treatment) {
    return switch (treatment.kind()) {
      case TWIN -> boundingRecursion(generation.twins.of(method, flavor, variant));
      case RAW -> raw(method);
      case NEW -> around(raw(method), Advice.RESULT_IS_NEW);
      case READS -> flavor.speculates() ? boundingRecursion(twin(method)) : raw(method);
      case UNTRACKED -> untracked(method);
      case EFFECT -> effect(raw(method), method.toString());
      case IRREVOCABLE -> irrevocable(method);
      case API -> api(method.name(), method.descriptor());
      case LAMBDA -> lambda(method);
      case CACHE, INTRINSIC, SUBSTITUTE -> JdkMethods.link(treatment, method, this);
    };
  }

  MethodHandle api(String name, String descriptor) {
    MethodType type = Trusted.methodType(ApiRedirect.apiDescriptor(descriptor), Api.class);
    return flavor.passingTx(
        Trusted.findStatic(Api.class, name, type), flavor.type(descriptor, false));
  }

  private MethodHandle untracked(Member method) {
    if (flavor.speculates() || Elision.ON) {
      ActiveCalls.expectNestedEntries();
    }
    return raw(method);
  }

  /** It runs as a twin so that a rollback knows which objects it wrote. */
  private MethodHandle irrevocable(Member method) {
    if (flavor.speculates()) {
      return effect(raw(method), method.toString());
    }
    MethodHandle twin =
        effect(generation.twins.of(method, flavor, Variant.GENERAL), method.toString());
    return rules.role(method.type()) == Role.FOREIGN ? twin : Shapes.span(twin, Span.WHOLE);
  }

  private MethodHandle lambda(Member method) {
    // Reflection can also reach a lambda's constructor and its writeReplace.
    MethodHandle adapter =
        method.is(Opcodes.ACC_PUBLIC) ? generation.twins.ofLambda(method, flavor) : null;
    if (adapter != null) {
      return boundingRecursion(adapter);
    }
    return Lambdas.onlyBoxes(method.type())
        ? raw(method)
        : effect(raw(method), "the hidden class " + method.type().getName());
  }

  private MethodHandle inSpan(MethodHandle target, Role callee) {
    if (callee == role || (callee == Role.PLAIN && role == Role.FOREIGN)) {
      return target;
    }
    int kind =
        callee == Role.APPLICATION
            ? Span.CALLBACK
            : callee == Role.PLAIN ? Span.PLAIN : Span.FOREIGN;
    return Shapes.span(target, kind);
  }
}
