package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;
import java.util.NavigableMap;

/** Jumps to the limit that the commit ratio predicts, and keeps it if throughput has risen. */
final class ProbabilisticSearch implements Search {
  /**
   * Returns the limit that is best if each rival lets a transaction commit with one independent
   * probability: -(n - 1) / ln(commit ratio), at most the interval's ceiling. One transaction at a
   * time says nothing of conflicts and gives 2; no conflict at all gives the ceiling.
   */
  static int optimum(Window interval) {
    if (interval.lanes() == 1) {
      return Math.min(2, interval.ceiling());
    }
    if (interval.aborts() == 0) {
      return interval.ceiling();
    }
    double optimum = -(interval.lanes() - 1) / Math.log(interval.commitRatio());
    return (int) Math.max(1, Math.min(interval.ceiling(), Math.round(optimum)));
  }

  @Override
  public int initialLimit(int cores) {
    return cores;
  }

  @Override
  public int next(
      Window origin, boolean upward, NavigableMap<Integer, Window> measured, int ceiling) {
    int predicted = optimum(origin);
    Window verification = measured.get(predicted);
    if (verification == null) {
      return predicted;
    }
    int chosen = verification.throughput() > origin.throughput() ? predicted : origin.lanes();
    // The neighbours are measured only for the range of commit ratios.
    if (chosen < ceiling && !measured.containsKey(chosen + 1)) {
      return chosen + 1;
    }
    return chosen > 1 && !measured.containsKey(chosen - 1) ? chosen - 1 : chosen;
  }
}
