package dev.tacit.agent.analysis;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Source}s that one result was made from: all that its thread used while this was open.
 * Whoever keeps a result that comes from class models keeps its basis too. Once closed, it is
 * immutable.
 */
public final class Basis {
  private static final ThreadLocal<@Nullable Basis> OPEN = new ThreadLocal<>();

  private final Map<Source, Integer> versions = new HashMap<>();
  private @Nullable Basis outer;

  private Basis() {}

  /** Starts to record on this thread. One that is open already pauses until this is closed. */
  public static Basis open() {
    Basis basis = new Basis();
    basis.outer = OPEN.get();
    OPEN.set(basis);
    return basis;
  }

  public void close() {
    OPEN.set(outer);
    outer = null;
  }

  /** Tells whether the result can never be outdated. */
  public boolean isEmpty() {
    return versions.isEmpty();
  }

  public boolean isCurrent() {
    for (Map.Entry<Source, Integer> each : versions.entrySet()) {
      if (each.getKey().version() != each.getValue()) {
        return false;
      }
    }
    return true;
  }

  /** Adds these sources to the thread's open basis, whose result builds on this one's. */
  public void use() {
    for (Map.Entry<Source, Integer> each : versions.entrySet()) {
      add(each.getKey(), each.getValue());
    }
  }

  /** Has the dependent told of every change, and at once of one that has happened already. */
  public void watch(Source.Dependent dependent) {
    for (Source source : versions.keySet()) {
      source.add(dependent);
    }
    if (!isCurrent()) {
      dependent.outdated();
    }
  }

  static void add(Source source, int version) {
    Basis open = OPEN.get();
    Integer earlier = open == null ? null : open.versions.putIfAbsent(source, version);
    if (open != null && earlier != null && version < earlier) {
      open.versions.put(source, version);
    }
  }
}
