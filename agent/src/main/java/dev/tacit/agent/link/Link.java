package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Basis;
import dev.tacit.agent.analysis.Source;
import dev.tacit.agent.classes.Initialisers;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call site with one target, which is found again once what it was made from has changed. */
abstract class Link extends Resolver implements Source.Dependent {
  private final MethodType type;
  private final @Nullable Class<?> initialised;

  /** Set before any other thread can reach this link. */
  private @Nullable MutableCallSite site;

  /**
   * Takes the site's type.
   *
   * @param initialised a class that must first be initialised, outside the transaction
   */
  Link(MethodType type, @Nullable Class<?> initialised) {
    this.type = type;
    this.initialised = initialised;
  }

  abstract MethodHandle target();

  /** The site, linked now unless that needs an initialiser to run. Call this or the next, once. */
  final CallSite site() {
    if (awaitsInitialiser()) {
      return lazySite();
    }
    Basis basis = Basis.open();
    MethodHandle target = targetOn(basis);
    if (basis.isEmpty()) {
      return new ConstantCallSite(target);
    }
    MutableCallSite linked = new OwnedSite(this, target);
    site = linked;
    basis.watch(this);
    return linked;
  }

  /** The site, to be linked by its first call. */
  final CallSite lazySite() {
    site = new OwnedSite(this, Shapes.dispatch(this, type));
    return site;
  }

  @Override
  public final MethodHandle resolve(@Nullable Object first) {
    StackRoom.forLinking();
    if (initialised != null) {
      Initialisers.run(initialised);
    }
    Basis basis = Basis.open();
    MethodHandle target = targetOn(basis);
    // While this thread is still in the initialiser, other threads must go on waiting for it.
    if (!awaitsInitialiser()) {
      basis.watch(this);
      bind(target, basis);
    }
    return target;
  }

  @Override
  public final void outdated() {
    MethodHandle unlinked = Shapes.dispatch(this, type);
    synchronized (this) {
      Objects.requireNonNull(site).setTarget(unlinked);
    }
  }

  final boolean awaitsInitialiser() {
    return initialised != null && Trusted.UNSAFE.shouldBeInitialized(initialised);
  }

  private MethodHandle targetOn(Basis open) {
    try {
      return target();
    } finally {
      open.close();
    }
  }

  /** A change makes the basis stale before it takes this monitor, so it is never overwritten. */
  private synchronized void bind(MethodHandle target, Basis basis) {
    if (basis.isCurrent()) {
      Objects.requireNonNull(site).setTarget(target);
    }
  }

  /** Sources hold their dependents weakly, so the call site keeps its own alive. */
  private static final class OwnedSite extends MutableCallSite {
    @SuppressWarnings("UnusedVariable")
    private final Link link;

    OwnedSite(Link link, MethodHandle target) {
      super(target);
      this.link = link;
    }
  }
}
