package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.agent.twin.Variant;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call site that depends on the receiver's class: a few inline guards, then a table. */
final class ReceiverCache extends Resolver {
  private static final int MAX_GUARDS = 4;
  private static final MethodHandle HAS_CLASS =
      Trusted.findStatic(
          ReceiverCache.class,
          "hasClass",
          MethodType.methodType(boolean.class, Class.class, Object.class));

  private final Targets targets;
  private final Member resolved;
  private final Variant variant;
  private final MutableCallSite site;
  private final List<Class<?>> guarded = new ArrayList<>();
  private final ClassValue<MethodHandle> table =
      new ClassValue<>() {
        @Override
        protected MethodHandle computeValue(Class<?> receiver) {
          StackRoom.forLinking();
          MethodHandle target = targetFor(receiver);
          guard(receiver, target);
          return target;
        }
      };

  private ReceiverCache(Targets targets, Member resolved, Variant variant) {
    this.targets = targets;
    this.resolved = resolved;
    this.variant = variant;
    this.site =
        new MutableCallSite(
            Shapes.dispatch(this, targets.flavor().type(resolved.descriptor(), true)));
  }

  static CallSite ofCall(Targets targets, Member resolved, Variant variant) {
    return new ReceiverCache(targets, resolved, variant).site;
  }

  private MethodHandle targetFor(Class<?> receiver) {
    return targets.direct(targets.rules().models().select(receiver, resolved), variant);
  }

  @Override
  public MethodHandle resolve(@Nullable Object receiver) {
    if (receiver == null) {
      throw new NullPointerException("Cannot invoke \"" + resolved + "()\" on null");
    }
    return table.get(receiver.getClass());
  }

  private synchronized void guard(Class<?> receiver, MethodHandle target) {
    if (guarded.size() < MAX_GUARDS
        && !guarded.contains(receiver)
        && outlivesCaller(receiver.getClassLoader())) {
      guarded.add(receiver);
      site.setTarget(
          MethodHandles.guardWithTest(HAS_CLASS.bindTo(receiver), target, site.getTarget()));
    }
  }

  /** A guard holds its class, and must not keep a loader from being collected. */
  private boolean outlivesCaller(@Nullable ClassLoader loader) {
    return isAncestor(loader, ClassLoader.getSystemClassLoader())
        || isAncestor(loader, targets.caller().getClassLoader())
        || loader == ReceiverCache.class.getClassLoader();
  }

  private static boolean isAncestor(@Nullable ClassLoader ancestor, @Nullable ClassLoader loader) {
    return ancestor == loader || (loader != null && isAncestor(ancestor, loader.getParent()));
  }

  @SuppressWarnings("UnusedMethod") // Called through HAS_CLASS.
  private static boolean hasClass(Class<?> type, @Nullable Object receiver) {
    return receiver != null && receiver.getClass() == type;
  }
}
