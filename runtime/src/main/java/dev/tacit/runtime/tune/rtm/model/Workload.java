package dev.tacit.runtime.tune.rtm.model;

/**
 * Threads that run blocks of code in a closed loop (section IV-A).
 *
 * @param threads each on a core of its own (θ)
 * @param budget hardware attempts before a transaction takes the lock (B)
 * @param length distinct cache lines that a transaction accesses (L)
 * @param granules the lines that those are drawn from, uniformly (D)
 * @param writeProbability that an access writes (P_W)
 * @param transactionProbability that the next block is a transaction (p_t)
 */
public record Workload(
    int threads,
    int budget,
    int length,
    long granules,
    double writeProbability,
    double transactionProbability,
    Timing timing,
    Cache cache) {
  /** Each kind of state costs time linear in the length. */
  private static final int MAX_LENGTH = 65_536;

  /** Refuses a number that has no meaning in the model. */
  public Workload {
    Require.atLeast("threads", threads, 1);
    Require.atLeast("budget", budget, 1);
    Require.between("length", length, 1, MAX_LENGTH);
    if (granules < length) {
      throw new BadParameterException("granules", "at least the length, " + length, granules);
    }
    Require.probability("write-prob", writeProbability);
    if (!(transactionProbability >= 1e-15 && transactionProbability <= 1)) {
      throw new BadParameterException("tx-prob", "from 1e-15 to 1", transactionProbability);
    }
  }
}
