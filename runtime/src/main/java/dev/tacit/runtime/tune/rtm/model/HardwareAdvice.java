package dev.tacit.runtime.tune.rtm.model;

/**
 * How one site should use hardware transactions. Takes about a millisecond to work out, and a
 * hundred where the fit is close, so it belongs on a background thread and not in a transaction.
 *
 * @param capacityAbortProbability that an attempt overflows the cache
 * @param retryBudget hardware attempts to spend on conflicts, from 1 to {@link #MAX_BUDGET}
 */
public record HardwareAdvice(double capacityAbortProbability, int retryBudget) {
  /** The budget of a site that nothing is known about. */
  public static final int INITIAL_BUDGET = 4;

  /** More attempts gain little, and a transaction that needs them waits long. */
  public static final int MAX_BUDGET = 16;

  /** A budget within this share of the best throughput is as good; samples are not more exact. */
  private static final double GOOD_ENOUGH = 0.98;

  /** Half of an 8 MiB last-level cache: about the largest read set that the paper reports. */
  private static final int MAX_LINES_READ = 65_536;

  /** Bounds on the probability of an overflow that are this close spare the exact solution. */
  private static final double CLOSE_ENOUGH = 0.01;

  private static final SetOverflow L1_OVERFLOW = new SetOverflow(Cache.L1);

  /** Advises the budget nearest to the initial one among those that are about the best. */
  public static HardwareAdvice of(Footprint footprint) {
    return new HardwareAdvice(capacityAbortProbability(footprint), retryBudget(footprint));
  }

  /** Whether most attempts fit in the cache. A site that does not should stay in software. */
  public boolean fits() {
    return capacityAbortProbability < 0.5;
  }

  private static double capacityAbortProbability(Footprint footprint) {
    if (footprint.linesRead() > MAX_LINES_READ) {
      return 1;
    }
    // The paper's curve understates the aborts, and no mix aborts more than writes alone do.
    double atLeast =
        L1_OVERFLOW.curve(footprint.writeProbability()).abortProbability(footprint.lines());
    double atMost = L1_OVERFLOW.curve(1).abortProbability(footprint.lines());
    return atMost - atLeast < CLOSE_ENOUGH || footprint.linesWritten() == 0
        ? atLeast
        : ExactLru.curve(Cache.L1, footprint.writeProbability())
            .abortProbability(footprint.lines());
  }

  private static int retryBudget(Footprint footprint) {
    MeanField model = new MeanField(footprint);
    double[] throughput = new double[MAX_BUDGET + 1];
    int advised = 1;
    for (int budget = 1; budget <= MAX_BUDGET; budget++) {
      throughput[budget] = model.throughput(budget);
      advised = throughput[budget] > throughput[advised] ? budget : advised;
    }
    double goodEnough = GOOD_ENOUGH * throughput[advised];
    int towardInitial = Integer.signum(INITIAL_BUDGET - advised);
    while (advised != INITIAL_BUDGET && throughput[advised + towardInitial] >= goodEnough) {
      advised += towardInitial;
    }
    return advised;
  }
}
