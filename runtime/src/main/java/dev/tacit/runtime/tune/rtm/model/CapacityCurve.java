package dev.tacit.runtime.tune.rtm.model;

import java.util.OptionalLong;

/** The probability of a capacity abort, by the number of distinct lines accessed. */
public final class CapacityCurve {
  private static final double LOG_HALF = Math.log(0.5);

  /** By number of accesses, until the cache is full. */
  private final double[] logSurvival;

  /** From then on each access evicts a line, so survival falls geometrically. */
  private final double logSurvivalPerEviction;

  CapacityCurve(double[] logSurvival, double writeProbability) {
    this.logSurvival = logSurvival;
    logSurvivalPerEviction = Math.log1p(-writeProbability);
  }

  /** The probability of an abort within the first {@code accesses} accesses. */
  public double abortProbability(long accesses) {
    Require.atLeast("accesses", accesses, 0);
    return Math.abs(Math.expm1(logSurvival(accesses)));
  }

  /** The fewest accesses that abort at least half of all attempts; empty if no number does. */
  public OptionalLong median() {
    int full = logSurvival.length - 1;
    for (int i = 1; i <= full; i++) {
      if (logSurvival[i] <= LOG_HALF) {
        return OptionalLong.of(i);
      }
    }
    double evictions = Math.abs((LOG_HALF - logSurvival[full]) / logSurvivalPerEviction);
    double median = full + Math.max(1, Math.ceil(evictions));
    return median < 0x1p63 ? OptionalLong.of((long) median) : OptionalLong.empty();
  }

  double logSurvival(long accesses) {
    int full = logSurvival.length - 1;
    return accesses <= full
        ? logSurvival[(int) accesses]
        : logSurvival[full] + (accesses - full) * logSurvivalPerEviction;
  }
}
