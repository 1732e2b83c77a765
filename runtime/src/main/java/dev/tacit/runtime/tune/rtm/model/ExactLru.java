package dev.tacit.runtime.tune.rtm.model;

/**
 * Capacity aborts of an LRU cache, without the paper's approximation for mixed reads and writes.
 *
 * <p>A set that receives k distinct lines evicts its first k − ways, and the transaction survives
 * if none of those was written. Weighting the term x^k/k! by that chance turns the count of {@link
 * SetOverflow} into the exact probability. It must be redone for each write probability.
 */
public final class ExactLru {
  private static final int MAX_ACCESSES = 8192;

  private ExactLru() {}

  /** Refuses a cache that is much larger than a first-level one. */
  public static CapacityCurve curve(Cache cache, double writeProbability) {
    Require.probability("write-prob", writeProbability);
    int ways = cache.ways();
    // After so many accesses a given set is full, but for a chance of about one in a million.
    int horizon = cache.sets() * (int) (ways + 5 * Math.sqrt(ways) + 8);
    if (horizon > MAX_ACCESSES) {
      throw new IllegalArgumentException(
          "too large to solve exactly: "
              + cache.sets()
              + " sets of "
              + ways
              + " ways fill after "
              + horizon
              + " accesses; the limit is "
              + MAX_ACCESSES);
    }
    if (writeProbability == 0 || writeProbability == 1) {
      return new SetOverflow(cache).curve(writeProbability); // nothing is approximated
    }
    double[] inverseFactorial = LogPolynomial.exponential(horizon);
    double[] oneSet = inverseFactorial.clone();
    for (int k = ways + 1; k <= horizon; k++) {
      oneSet[k] += (k - ways) * Math.log1p(-writeProbability);
    }
    double[] allSets = LogPolynomial.power(oneSet, cache.sets(), horizon);

    int reserved = cache.reserved();
    double start = allSets[reserved] - inverseFactorial[reserved];
    double[] logSurvival = new double[horizon - reserved + 1];
    for (int i = Math.max(1, ways + 1 - reserved); i < logSurvival.length; i++) {
      double exact =
          allSets[reserved + i]
              - inverseFactorial[reserved + i]
              - start
              - i * Math.log(cache.sets());
      logSurvival[i] = Math.min(logSurvival[i - 1], exact); // rounding must not make it rise
    }
    return new CapacityCurve(logSurvival, writeProbability);
  }
}
