package dev.tacit.runtime.tune.limit;

/** Rations trials by the throughput that they lose, counted as nanoseconds without any commit. */
final class Allowance {
  /** The share of throughput to spend while running in place, which is often best for good. */
  private static final double IN_PLACE_SHARE = 0.015;

  /** The share to spend while speculating, when there are more limits to choose from. */
  private static final double SPECULATIVE_SHARE = 0.025;

  /** Pays for a round of trials after a change, and is the most that can be saved up. */
  private static final double GRANT_NANOS = 30e6;

  /** Keeps a workload that never settles from being tried without end. */
  private static final long NANOS_BETWEEN_GRANTS = 1_000_000_000;

  /** Bounds how long a run of trials, or a pause in the middle of one, can delay the next. */
  private static final double MOST_DEBT_INTERVALS = 2;

  /** What changing the limit twice is taken to cost, so that ties are not tried back to back. */
  private static final double FEE_NANOS = 2e6;

  private final Average intervalNanos = new Average(16);
  private double balanceNanos = GRANT_NANOS;
  private long nanosSinceGrant = NANOS_BETWEEN_GRANTS;

  void earn(Window interval) {
    double share = interval.limit() == 1 ? IN_PLACE_SHARE : SPECULATIVE_SHARE;
    intervalNanos.add((double) interval.nanos());
    balanceNanos = Math.min(GRANT_NANOS, balanceNanos + share * interval.nanos());
    nanosSinceGrant += interval.nanos();
  }

  /** Returns whether a trial may start, and if so charges the fee. */
  boolean tryToStart() {
    if (balanceNanos <= 0) {
      return false;
    }
    balanceNanos -= FEE_NANOS;
    return true;
  }

  /** Charges for what an interval of a trial lost, or refunds what it gained. */
  void charge(Window interval, double usualThroughput) {
    double loss = usualThroughput > 0 ? 1 - interval.throughput() / usualThroughput : 0;
    double balance = Math.min(GRANT_NANOS, balanceNanos - loss * interval.nanos());
    balanceNanos = Math.max(balance, -MOST_DEBT_INTERVALS * intervalNanos.orElse(0));
  }

  /** Lets the search go on after a win. */
  void reward() {
    balanceNanos = Math.max(balanceNanos, GRANT_NANOS / 2);
  }

  /** Pays for a new search after a change of phase, unless there was one just now. */
  void grant() {
    if (nanosSinceGrant >= NANOS_BETWEEN_GRANTS) {
      nanosSinceGrant = 0;
      balanceNanos = GRANT_NANOS;
    }
  }

  /** Replaces any debt by one that takes the given time in place to pay off. */
  void postpone(double nanos) {
    balanceNanos = -IN_PLACE_SHARE * nanos;
  }
}
