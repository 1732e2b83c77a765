package dev.tacit.runtime.tune.mode;

/**
 * The pause between two experiments. Each is longer than the last, so experiments cost less and
 * less; but a lasting rise in cost cuts one short.
 */
final class Rest {
  private static final int SHORTEST = 8;
  private static final int LONGEST = 4096;
  private static final double RISE = 1.5;

  /** A rise must last this fraction of the pause, so that brief ones soon stop counting. */
  private static final int RISE_DIVISOR = 32;

  private static final int SHORTEST_RISE = 3;

  private int length = SHORTEST;
  private int left;
  private int risen;
  private double usualCost;

  /** Starts a pause, {@code growth} times as long as the last. */
  void begin(double cost, int growth) {
    length = Math.min(LONGEST, length * growth);
    left = length;
    risen = 0;
    usualCost = cost;
  }

  /** Spends one window, and returns whether it fell within the pause. */
  boolean absorbs(double cost) {
    if (left == 0) {
      return false;
    }
    risen = cost > RISE * usualCost ? risen + 1 : 0;
    left = risen >= Math.max(SHORTEST_RISE, length / RISE_DIVISOR) ? 0 : left - 1;
    return true;
  }
}
