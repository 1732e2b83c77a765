package dev.tacit.agent.link;

import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.entry.StaleTwins;
import dev.tacit.runtime.core.linkage.Body;
import dev.tacit.runtime.core.linkage.Linkage;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Answers the engine's bootstrap methods. It holds no lock while it loads or links. */
public final class Linker implements Linkage.Provider, StaleTwins {
  private final ClassBytes bytes;
  private final Selection selection;
  private final AtomicSites sites;
  private final Bodies bodies;
  private final Set<Root> roots = Collections.newSetFromMap(new WeakHashMap<>());
  private volatile @Nullable Generation generation;

  public Linker(ClassBytes bytes, Selection selection) {
    this.bytes = bytes;
    this.selection = selection;
    this.sites = new AtomicSites(this, selection);
    this.bodies = new Bodies(this, sites);
  }

  @Override
  public MethodHandle entry(Class<?> owner, String name, String descriptor) {
    return sites.runner(owner, name, descriptor);
  }

  @Override
  public CallSite twinSite(Class<?> twin, int number, MethodType type) {
    return Twins.sitesOf(twin).link(number, type);
  }

  @Override
  public Body body(Class<?> lambda, Body.Shape shape) {
    return bodies.of(lambda, shape);
  }

  @Override
  public Object service(String name) {
    return Services.named(name);
  }

  @Override
  public void redefined(Class<?> type) {
    Generation current = generation;
    if (current != null && current.rules.models().readNames().contains(type.getName())) {
      relink();
    }
  }

  @Override
  public void joinedApplication(String root) {
    Generation current = generation;
    for (String name : current == null ? Set.<String>of() : current.rules.models().readNames()) {
      if (name.startsWith(root) && Selection.rootOf(name).equals(root)) {
        relink();
        return;
      }
    }
  }

  /** Has new transactions make new twins. Those under way finish with the old ones. */
  public synchronized void relink() {
    generation = null;
    for (Root root : roots) {
      root.unlink();
    }
  }

  synchronized Generation generation() {
    Generation current = generation;
    if (current == null) {
      current = new Generation(bytes, selection, sites);
      generation = current;
    }
    return current;
  }

  /** Binds a root until the next {@link #relink}, unless one has come in between. */
  synchronized void bind(Root root, Generation linkedIn, MethodHandle target) {
    if (linkedIn == generation) {
      roots.add(root);
      root.site.setTarget(target);
    }
  }
}
