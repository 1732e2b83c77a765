package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.classes.Trusted;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Proxy;
import org.objectweb.asm.Type;

/** Methods whose meaning depends on who calls them. */
final class ByCaller implements Intrinsic {
  @Override
  public MethodHandle link(Member method, CallContext context) {
    if (method.name().equals("lookup")) {
      return context
          .flavor()
          .ignoringTx(MethodHandles.constant(Object.class, Trusted.lookupOf(context.caller())));
    }
    if (method.name().equals("invokeDefault")) {
      String descriptor = method.descriptor().replace(")", "Ljava/lang/Class;)");
      Member withCaller =
          context.rules().models().of(Proxy.class).method(method.name(), descriptor);
      return withCaller == null
          ? context.effect(context.raw(method), method.toString())
          : MethodHandles.insertArguments(
              context.twin(withCaller),
              Type.getArgumentCount(method.descriptor()),
              context.caller());
    }
    // A library's Object.wait is an effect like its other blocking calls.
    return context.rules().role(context.caller()) == Role.APPLICATION
        ? JdkMethods.withTx(Natives.class, method, context)
        : context.effect(context.raw(method), method.toString());
  }
}
