package dev.tacit.agent.jdk;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.Advice;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** The slow path of {@code ClassValue.get}, which may call a subclass's {@code computeValue}. */
final class ClassValues implements Intrinsic {
  @Override
  public MethodHandle link(Member method, CallContext context) {
    return context.around(
        context.raw(method),
        new Advice() {
          @Override
          public long before(@Nullable Object first, Tx tx) {
            // The JDK keeps the result whatever becomes of the transaction.
            if (first != null && !Trusted.isJdk(first.getClass())) {
              tx.effect(first.getClass().getName() + ".computeValue");
            }
            return 0;
          }
        });
  }
}
