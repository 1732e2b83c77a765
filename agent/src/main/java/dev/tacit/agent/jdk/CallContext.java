package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.TwinRules;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.linkage.Advice;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;

/** What the link layer offers an intrinsic. Every handle here has the type of a twin. */
public interface CallContext {
  /** The class whose code makes the call. */
  Class<?> caller();

  Flavor flavor();

  TwinRules rules();

  /** The method itself, with no barriers. */
  MethodHandle raw(Member method);

  /** A transactional call of exactly this method. Its class must be initialised. */
  MethodHandle direct(Member method);

  /** A transactional call that is dispatched on the receiver. */
  MethodHandle virtual(Member resolved);

  /** The method's twin, whatever the table says. */
  MethodHandle twin(Member method);

  /** The target as a call from this context into plain JDK code. */
  MethodHandle asPlainCall(MethodHandle target);

  /** What reflection and method handles reach. */
  IndirectCalls indirect();

  /** The twin with the type {@code (Object[], Tx)Object}. */
  MethodHandle spreading(MethodHandle twin);

  /** The reverse of {@link #spreading}. */
  MethodHandle collecting(MethodHandle boxed, MethodType twinType);

  MethodHandle around(MethodHandle target, Advice advice);

  /** A handle that asks the resolver for the target of each call. */
  MethodHandle dispatch(Resolver resolver, MethodType type);

  /** The target as an outside effect. */
  default MethodHandle effect(MethodHandle target, String what) {
    return around(target, new Advice.Effect(what));
  }
}
