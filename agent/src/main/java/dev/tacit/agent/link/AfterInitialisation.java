package dev.tacit.agent.link;

import dev.tacit.agent.classes.Initialisers;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;

/** A call site that first has a class initialised, outside the transaction. */
abstract class AfterInitialisation extends Resolver {
  private final Class<?> type;
  private final MethodType siteType;
  private @Nullable MutableCallSite site;

  AfterInitialisation(Class<?> type, MethodType siteType) {
    this.type = type;
    this.siteType = siteType;
  }

  abstract MethodHandle target();

  final CallSite site() {
    if (!Trusted.UNSAFE.shouldBeInitialized(type)) {
      return new ConstantCallSite(target());
    }
    site = new MutableCallSite(Shapes.dispatch(this, siteType));
    return site;
  }

  @Override
  public final MethodHandle resolve(@Nullable Object first) {
    StackRoom.forLinking();
    Initialisers.run(type);
    MethodHandle target = target();
    // While this thread is still in the initialiser, other threads must go on waiting for it.
    if (site != null && !Trusted.UNSAFE.shouldBeInitialized(type)) {
      site.setTarget(target);
    }
    return target;
  }
}
