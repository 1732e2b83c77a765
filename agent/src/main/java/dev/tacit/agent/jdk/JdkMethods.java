package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Treatment;
import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.Advice;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.objectweb.asm.Type;

/** Links the methods that the table gives to code of Tacit's own. */
public final class JdkMethods {
  private JdkMethods() {}

  public static MethodHandle link(Treatment treatment, Member method, CallContext context) {
    return switch (treatment.kind()) {
      case INTRINSIC -> intrinsic(helper(treatment.helper()), method, context);
      case SUBSTITUTE -> substitute(helper("substitute." + treatment.helper()), method, context);
      default -> cache(method, context);
    };
  }

  /** The helper's static method of the same name, with the erased arguments and the transaction. */
  static MethodHandle withTx(Class<?> helper, Member method, CallContext context) {
    String descriptor =
        Erasure.descriptor(method.descriptor(), !method.isStatic(), Type.getDescriptor(Tx.class));
    return context
        .flavor()
        .passingTx(
            Trusted.findStatic(helper, method.name(), Trusted.methodType(descriptor, helper)),
            twinType(method, context));
  }

  static MethodType twinType(Member method, CallContext context) {
    return context.flavor().type(method.descriptor(), !method.isStatic());
  }

  private static MethodHandle intrinsic(Class<?> helper, Member method, CallContext context) {
    if (!Intrinsic.class.isAssignableFrom(helper)) {
      return withTx(helper, method, context);
    }
    try {
      return helper
          .asSubclass(Intrinsic.class)
          .getDeclaredConstructor()
          .newInstance()
          .link(method, context);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot link " + method, e);
    }
  }

  private static MethodHandle substitute(Class<?> helper, Member method, CallContext context) {
    String receiver = method.isStatic() ? "(" : "(" + Type.getDescriptor(method.type());
    Member code =
        context
            .rules()
            .models()
            .of(helper)
            .method(method.name(), receiver + method.descriptor().substring(1));
    return code == null
        ? context.effect(context.raw(method), method.toString())
        : context.direct(code);
  }

  /** The method as it is, given its arguments as the transaction sees it. */
  static MethodHandle cache(Member method, CallContext context) {
    MethodHandle call = context.raw(method);
    if (context.flavor().speculates()) {
      call = RawArguments.prepared(call, method);
    }
    return Type.getReturnType(method.descriptor()).getSort() == Type.ARRAY
        ? context.around(call, Advice.RESULT_IS_NEW)
        : call;
  }

  private static Class<?> helper(String name) {
    Class<?> helper =
        Trusted.load(JdkMethods.class.getPackageName() + "." + name, JdkMethods.class);
    Trusted.UNSAFE.ensureClassInitialized(helper);
    return helper;
  }
}
