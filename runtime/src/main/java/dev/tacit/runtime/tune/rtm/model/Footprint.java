package dev.tacit.runtime.tune.rtm.model;

/**
 * What sampling has shown of one site's typical transaction.
 *
 * @param linesRead distinct cache lines that it reads and does not write
 * @param linesWritten distinct cache lines that it writes
 * @param threads how many run the site at the same time, so at most the number of cores
 * @param nanos how long its body takes, without barriers
 * @param conflictProbability the share of speculative attempts that a conflict aborts
 */
public record Footprint(
    int linesRead, int linesWritten, int threads, double nanos, double conflictProbability) {
  /** Refuses a number that has no meaning in the model. */
  public Footprint {
    Require.atLeast("linesRead", linesRead, 0);
    Require.atLeast("linesWritten", linesWritten, 0);
    Require.atLeast("threads", threads, 1);
    Require.timeOrZero("nanos", nanos);
    Require.probability("conflictProbability", conflictProbability);
  }

  /** For a site whose conflicts are not measured: it draws its lines from {@code sharedLines}. */
  public static Footprint inPool(
      int linesRead, int linesWritten, int threads, double nanos, long sharedLines) {
    Require.atLeast("sharedLines", sharedLines, 1);
    Footprint alone = new Footprint(linesRead, linesWritten, threads, nanos, 0);
    Timing timing = alone.timing();
    double rate =
        AttemptModel.conflictRate(
            threads - 1,
            (double) alone.lines(),
            (double) sharedLines,
            alone.writeProbability(),
            timing);
    double hits = rate * AttemptModel.exposure(alone.lines(), timing);
    return new Footprint(linesRead, linesWritten, threads, nanos, -Math.expm1(-hits));
  }

  /** At least one, as every hardware transaction reads the software lock. */
  long lines() {
    return Math.max(1, (long) linesRead + linesWritten);
  }

  double writeProbability() {
    return (double) linesWritten / lines();
  }

  /** Assumes 25 ns, a native call and a fence, to enter or to leave either path. */
  Timing timing() {
    return new Timing(Math.max(1, nanos), 25, 25, 25, 25, 0);
  }
}
