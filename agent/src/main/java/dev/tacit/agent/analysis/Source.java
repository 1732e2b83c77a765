package dev.tacit.agent.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/** Something that twins and links are made from, and that can change: mostly a class's code. */
public final class Source {
  /** What must hear of a change. It may also hear of one that no longer concerns it. */
  public interface Dependent {
    void outdated();
  }

  /** Weak, since a dependent may belong to a loader that ends before this source does. */
  private final Set<Dependent> dependents = Collections.newSetFromMap(new WeakHashMap<>(2));

  private volatile int version;

  /** Adds this to the thread's open {@link Basis}. Call it before reading what it stands for. */
  public int use() {
    int seen = version;
    Basis.add(this, seen);
    return seen;
  }

  /** Outdates every basis that has this source. */
  public void change() {
    List<Dependent> told;
    synchronized (this) {
      version++;
      told = new ArrayList<>(dependents);
    }
    for (Dependent dependent : told) {
      dependent.outdated();
    }
  }

  int version() {
    return version;
  }

  synchronized void add(Dependent dependent) {
    dependents.add(dependent);
  }
}
