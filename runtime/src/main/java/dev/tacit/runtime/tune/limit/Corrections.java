package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Mean;
import dev.tacit.runtime.tune.measure.Window;
import java.util.Map;
import java.util.TreeMap;

/**
 * Measured over modelled throughput, by limit. It makes up for what the chain leaves out: threads
 * that share a core, contended cache lines, the gate, and the cost of timing itself.
 */
final class Corrections {
  private static final int MEMORY = 16;

  /** A limit that disappointed gets another chance after this long. */
  private static final long LIFE_NANOS = 3_000_000_000L;

  private final TreeMap<Integer, Entry> byLimit = new TreeMap<>();
  private long elapsedNanos;

  void add(Window interval, double modelled) {
    elapsedNanos += interval.nanos();
    Entry entry = byLimit.computeIfAbsent(interval.lanes(), unseen -> new Entry());
    entry.ratio.add(interval.throughput() / modelled);
    entry.seenAt = elapsedNanos;
    byLimit.values().removeIf(old -> elapsedNanos - old.seenAt > LIFE_NANOS);
  }

  /** Returns the factor for a limit; one that was never tried takes its neighbours'. */
  double factor(int limit) {
    Map.Entry<Integer, Entry> below = byLimit.floorEntry(limit);
    Map.Entry<Integer, Entry> above = byLimit.ceilingEntry(limit);
    if (below == null) {
      return above == null ? 1 : ratio(above);
    }
    if (above == null || below.getKey() == limit) {
      return ratio(below);
    }
    double along = (double) (limit - below.getKey()) / (above.getKey() - below.getKey());
    return ratio(below) + along * (ratio(above) - ratio(below));
  }

  private static double ratio(Map.Entry<Integer, Entry> entry) {
    return entry.getValue().ratio.orElse(1);
  }

  private static final class Entry {
    final Mean ratio = new Mean(MEMORY);
    long seenAt;
  }
}
