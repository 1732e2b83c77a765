package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Basis;
import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Source;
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
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** A call site that depends on the receiver's class: a few inline guards, then a table. */
final class ReceiverCache extends Resolver implements Source.Dependent {
  private static final int MAX_GUARDS = 4;
  private static final MethodHandle HAS_CLASS =
      Trusted.findStatic(
          ReceiverCache.class,
          "hasClass",
          MethodType.methodType(boolean.class, Class.class, Object.class));

  private final Targets targets;
  private final Member resolved;
  private final Variant variant;
  private final MethodHandle unguarded;
  private final List<Class<?>> guarded = new ArrayList<>();
  private final Set<Class<?>> seen = Collections.newSetFromMap(new WeakHashMap<>(2));
  private volatile Table table = new Table();

  final MutableCallSite site;

  ReceiverCache(Targets targets, Member resolved, Variant variant) {
    this.targets = targets;
    this.resolved = resolved;
    this.variant = variant;
    this.unguarded = Shapes.dispatch(this, targets.flavor().type(resolved.descriptor(), true));
    this.site = new MutableCallSite(unguarded);
  }

  static CallSite ofCall(Targets targets, Member resolved, Variant variant) {
    return new ReceiverCache(targets, resolved, variant).site;
  }

  /** The classes that calls have had as their receivers. */
  synchronized List<Class<?>> receivers() {
    return new ArrayList<>(seen);
  }

  /**
   * Makes all that these receivers need. They may have been seen at other sites, so unless there is
   * only one their guards are dropped: the few places go to real calls.
   */
  void prepare(Collection<Class<?>> receivers) {
    for (Class<?> receiver : receivers) {
      MethodHandle target = targetFor(receiver);
      MethodHandle unused =
          receivers.size() == 1 ? table.get(receiver) : withGuard(receiver, target);
    }
  }

  @Override
  public synchronized void outdated() {
    table = new Table();
    guarded.clear();
    site.setTarget(unguarded);
  }

  private MethodHandle targetFor(Class<?> receiver) {
    Models models = targets.rules().models();
    return targets.direct(models.select(receiver, models.current(resolved)), variant);
  }

  @Override
  public MethodHandle resolve(@Nullable Object receiver) {
    if (receiver == null) {
      throw new NullPointerException("Cannot invoke \"" + resolved + "()\" on null");
    }
    return table.get(receiver.getClass());
  }

  private synchronized void guard(Class<?> receiver, MethodHandle target, Table from) {
    seen.add(receiver);
    if (from == table
        && guarded.size() < MAX_GUARDS
        && !guarded.contains(receiver)
        && outlivesCaller(receiver.getClassLoader())) {
      guarded.add(receiver);
      site.setTarget(withGuard(receiver, target));
    }
  }

  private MethodHandle withGuard(Class<?> receiver, MethodHandle target) {
    return MethodHandles.guardWithTest(HAS_CLASS.bindTo(receiver), target, site.getTarget());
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

  /** A change replaces the whole table, so a target that is found meanwhile ends in the old one. */
  private final class Table extends ClassValue<MethodHandle> {
    @Override
    protected MethodHandle computeValue(Class<?> receiver) {
      StackRoom.forLinking();
      MethodHandle target;
      Basis basis = Basis.open();
      try {
        target = targetFor(receiver);
      } finally {
        basis.close();
      }
      basis.watch(ReceiverCache.this);
      guard(receiver, target, this);
      return target;
    }
  }
}
