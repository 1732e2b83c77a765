package dev.tacit.runtime.tune.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Joins windows into intervals that hold enough commits for their throughput to mean something. */
public final class Intervals {
  private static final int FEWEST_COMMITS = 16;

  /** Lanes that start together finish together, so count a few commits from each. */
  private static final int FEWEST_COMMITS_A_LANE = 4;

  /** Ends an interval however few commits it has, so that a limit that stalls is left. */
  private static final long LONGEST_NANOS = 1_000_000_000;

  private final long shortestNanos;
  private final List<Window> pending = new ArrayList<>();

  public Intervals(long shortestNanos) {
    this.shortestNanos = shortestNanos;
  }

  /** Returns the interval that this window completes, if any. Idle windows belong to none. */
  public @Nullable Window add(Window window, int expectedLimit) {
    if (window.limit() != expectedLimit) {
      pending.clear();
      return null;
    }
    if (window.threads() == 0 && window.commits() == 0) {
      return null;
    }
    pending.add(window);
    long nanos = 0;
    long commits = 0;
    for (Window part : pending) {
      nanos += part.nanos();
      commits += part.commits();
    }
    boolean enough = commits >= Math.max(FEWEST_COMMITS, FEWEST_COMMITS_A_LANE * window.lanes());
    if (nanos < shortestNanos || (!enough && nanos < LONGEST_NANOS)) {
      return null;
    }
    Window interval = pending.size() == 1 ? window : join(window, nanos, commits);
    pending.clear();
    return interval;
  }

  /** Drops the windows so far, which ran under other settings than the next will. */
  public void clear() {
    pending.clear();
  }

  private Window join(Window last, long nanos, long commits) {
    int threads = 0;
    long aborts = 0;
    List<StateSample> samples = new ArrayList<>();
    for (Window part : pending) {
      threads = Math.max(threads, part.threads());
      aborts += part.aborts();
      samples.addAll(part.samples());
    }
    return new Window(
        nanos,
        last.limit(),
        last.cores(),
        threads,
        commits,
        aborts,
        samples,
        mean(Window::betweenNanos),
        new Work(
            mean(part -> part.work().lengthNanos()),
            mean(part -> part.work().writeShare()),
            mean(part -> part.work().busy()),
            pending.stream().anyMatch(part -> part.work().cold())));
  }

  private double mean(ToDoubleFunction<Window> time) {
    return pending.stream().mapToDouble(time).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
