package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Source;
import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.entry.StaleTwins;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.linkage.Body;
import dev.tacit.runtime.core.linkage.Linkage;
import dev.tacit.runtime.core.site.Site;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Answers the engine's bootstrap methods. It holds no lock while it loads or links. */
public final class Linker implements Linkage.Provider, StaleTwins {
  /** Changes when the generation is replaced. */
  final Source generations = new Source();

  private final ClassBytes bytes;
  private final Selection selection;
  private final AtomicSites sites;
  private final Bodies bodies;
  private final Set<Roots> roots = Collections.newSetFromMap(new WeakHashMap<>());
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
    return TwinHolders.sitesOf(twin).link(number, type);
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
  public void prepare(Site site, TxEngine engine, Decoration decoration) {
    List<Roots> all;
    synchronized (this) {
      all = new ArrayList<>(roots);
    }
    new Preparation(generation(), all, Flavor.of(engine, decoration)).run(site);
  }

  @Override
  public void redefined(Class<?> type) {
    Generation current = generation;
    if (current != null) {
      current.forget(type);
    }
  }

  @Override
  public void joinedApplication(String root) {
    Generation current = generation;
    if (current != null) {
      for (Class<?> type : current.rules.models().changeable()) {
        if (type.getName().startsWith(root) && Selection.rootOf(type.getName()).equals(root)) {
          current.forget(type);
        }
      }
    }
  }

  /**
   * Has new transactions make new twins, if the options now give other rules. Those under way
   * finish with the old ones, since no transaction may see a field both tracked and untracked.
   */
  public void followOptions() {
    synchronized (this) {
      Generation current = generation;
      if (current == null || current.options.hasRulesOf(selection.options())) {
        return;
      }
      generation = null;
    }
    generations.change();
  }

  synchronized Generation generation() {
    Generation current = generation;
    if (current == null) {
      current = new Generation(bytes, selection, sites);
      generation = current;
    }
    return current;
  }

  /** Lets {@link #prepare} find the roots for as long as they are in use. */
  synchronized void add(Roots more) {
    roots.add(more);
  }
}
