package dev.tacit.runtime.tune.rtm.model;

/**
 * Balls into bins: how likely is the next line to land in a full set, if none has overflowed yet?
 *
 * <p>The paper's equation 6 counts the sequences of n accesses that overflow no set. That count is
 * n! times the coefficient of x^n in (1 + x + x²/2! + … + x^ways/ways!)^sets, which repeated
 * squaring finds for every n at once.
 */
public final class SetOverflow {
  /** Element n is the chance after n accesses, until the cache is full. */
  private final double[] chances;

  /** Does the counting, which all the curves for one cache can share. */
  public SetOverflow(Cache cache) {
    int ways = cache.ways();
    double[] oneSet = LogPolynomial.exponential(ways);
    double[] otherSets = LogPolynomial.power(oneSet, cache.sets() - 1, cache.lines());
    double[] allSets = LogPolynomial.multiply(otherSets, oneSet, cache.lines());
    chances = new double[cache.lines() - cache.reserved() + 1];
    for (int n = Math.max(ways, cache.reserved()); n <= cache.lines(); n++) {
      // Of the valid sequences, the share in which the set that comes next is already full.
      double share = Math.exp(otherSets[n - ways] + oneSet[ways] - allSets[n]);
      chances[n - cache.reserved()] = Math.min(1, share);
    }
  }

  /**
   * The paper's curve (section IV-E). An access aborts if its set is full and the evicted line was
   * written; that is approximated by the chance of a first overflow times that of a write.
   */
  public CapacityCurve curve(double writeProbability) {
    Require.probability("write-prob", writeProbability);
    double[] logSurvival = new double[chances.length];
    for (int i = 1; i < logSurvival.length; i++) {
      logSurvival[i] = logSurvival[i - 1] + Math.log1p(-chances[i - 1] * writeProbability);
    }
    return new CapacityCurve(logSurvival, writeProbability);
  }
}
