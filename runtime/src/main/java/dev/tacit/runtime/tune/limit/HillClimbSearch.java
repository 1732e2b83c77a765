package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;

/** Moves the limit by one at a time until throughput has clearly passed its peak. */
final class HillClimbSearch implements Search {
  /** A dip to this share of the best throughput may be noise or a local peak, so goes on. */
  private static final double TOLERATED = 0.9;

  @Override
  public int initialLimit(int cores) {
    return Math.min(2, cores);
  }

  @Override
  public int next(
      Window origin, boolean upward, NavigableMap<Integer, Window> measured, int ceiling) {
    Map.Entry<Integer, Window> best =
        Collections.max(
            measured.entrySet(),
            Comparator.comparingDouble(entry -> entry.getValue().throughput()));
    double floor = TOLERATED * best.getValue().throughput();
    boolean canRise =
        measured.lastKey() < ceiling && measured.lastEntry().getValue().throughput() >= floor;
    // One step down is always taken: from 2 it leads in place, which no trend above it predicts.
    boolean lookedDown = measured.firstKey() < origin.lanes();
    boolean canFall =
        measured.firstKey() > 1
            && (!lookedDown || measured.firstEntry().getValue().throughput() >= floor);
    if (canRise && (upward || !canFall)) {
      return measured.lastKey() + 1;
    }
    return canFall ? measured.firstKey() - 1 : best.getKey();
  }
}
