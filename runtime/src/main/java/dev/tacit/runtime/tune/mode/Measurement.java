package dev.tacit.runtime.tune.mode;

import java.util.Arrays;

/** The cost of one setting over a few windows, once it has warmed up. */
final class Measurement {
  private static final int WINDOWS = 3;

  /** A window this much cheaper than the last shows that the JIT compiler is still at work. */
  private static final double WARMING = 0.8;

  private static final double FAR = 1.5;

  private static final int LONGEST_WARM_UP = 12;

  private final double[] costs = new double[WINDOWS];
  private int kept;
  private int seen;
  private double previous;

  /** An idle window has no cost: its time over zero commits is not a number. */
  static boolean isCost(double cost) {
    return cost > 0 && Double.isFinite(cost);
  }

  /** Adds a window, and returns whether the measurement is now complete. */
  boolean add(double cost) {
    // The first window straddles the change of setting.
    if (seen++ > 0) {
      if (cost < WARMING * previous && seen <= LONGEST_WARM_UP) {
        kept = 0;
      }
      costs[kept++] = cost;
    }
    previous = cost;
    if (kept < WINDOWS) {
      return false;
    }
    Arrays.sort(costs);
    return true;
  }

  /** Whether this further window shows a setting that is far behind, and no longer warming up. */
  boolean isHopeless(double cost, Measurement other) {
    return seen > 0
        && cost >= WARMING * previous
        && Math.min(cost, previous) > FAR * other.median();
  }

  double median() {
    return costs[WINDOWS / 2];
  }

  /**
   * Whether this is cheaper by the given fraction, and so in every window that noise is no cause.
   */
  boolean beats(Measurement other, double margin) {
    return median() < other.median() * (1 - margin) && costs[WINDOWS - 1] < other.costs[0];
  }
}
