package dev.tacit.runtime.tune.rtm.model;

import java.util.Arrays;

/**
 * Finds the share of time that a chain with one closed class spends in each state.
 *
 * <p>Gauss–Seidel sweeps find the distribution within each level. The levels' weights follow
 * exactly from it, because as much must flow from a level to the next as flows back. Sweeps alone
 * would crawl when the level changes rarely, as it does when gaps are long and few.
 */
final class StationarySolver {
  /** The share of its old value that a state keeps in a sweep, which damps periodic chains. */
  private static final double KEPT = 0.1;

  /** The change in one sweep, summed over all states, at which the iteration stops. */
  private static final double TOLERANCE = 1e-9;

  /** Sweeps without progress after which the levels' weights move half as fast. */
  private static final int PATIENCE = 100;

  /** Smaller shares count as none: they change no result, and subnormal numbers are slow. */
  private static final double NEGLIGIBLE = 1e-150;

  /** Transitions to visit, over all sweeps, before giving up. */
  private static final long MAX_WORK = 10_000_000_000L;

  private final MarkovChain chain;
  private final int levels;
  private final double[] exitRate;
  private final double[] upRate;
  private final double[] downRate;

  /** The transitions into state s are those from firstInflow[s] until firstInflow[s + 1]. */
  private final int[] firstInflow;

  private final int[] inflowSource;
  private final double[] inflowRate;

  /** Each state's probability, given its level. */
  private final double[] withinLevel;

  /** Each level's weight over that of the level below. */
  private final double[] weightRatio;

  private StationarySolver(MarkovChain chain) {
    this.chain = chain;
    int states = chain.states();
    exitRate = new double[states];
    upRate = new double[states];
    downRate = new double[states];
    firstInflow = new int[states + 1];
    for (int t = 0; t < chain.transitions(); t++) {
      int source = chain.source(t);
      int climb = chain.level(chain.target(t)) - chain.level(source);
      exitRate[source] += chain.rate(t);
      if (climb != 0) {
        (climb > 0 ? upRate : downRate)[source] += chain.rate(t);
      }
      firstInflow[chain.target(t) + 1]++;
    }
    int highest = 0;
    for (int s = 0; s < states; s++) {
      firstInflow[s + 1] += firstInflow[s];
      highest = Math.max(highest, chain.level(s));
    }
    levels = highest + 1;
    inflowSource = new int[chain.transitions()];
    inflowRate = new double[chain.transitions()];
    int[] next = firstInflow.clone();
    for (int t = 0; t < chain.transitions(); t++) {
      int slot = next[chain.target(t)]++;
      inflowSource[slot] = chain.source(t);
      inflowRate[slot] = chain.rate(t);
    }
    withinLevel = new double[states];
    weightRatio = new double[levels];
  }

  static double[] solve(MarkovChain chain) {
    return chain.states() == 1 ? new double[] {1} : new StationarySolver(chain).iterate();
  }

  private double[] iterate() {
    Arrays.fill(withinLevel, 1);
    Arrays.fill(weightRatio, 1);
    balanceLevels(1);
    double[] previous = new double[withinLevel.length];
    double step = 0.5;
    double leastChange = Double.POSITIVE_INFINITY;
    int stalled = 0;
    for (long work = 0; work < MAX_WORK; work += inflowRate.length + withinLevel.length) {
      System.arraycopy(withinLevel, 0, previous, 0, previous.length);
      sweep();
      double change = balanceLevels(step);
      for (int s = 0; s < previous.length; s++) {
        change += Math.abs(withinLevel[s] - previous[s]);
      }
      if (change < TOLERANCE) {
        return distribution();
      }
      if (change < leastChange) {
        leastChange = change;
        stalled = 0;
      } else if (++stalled == PATIENCE) {
        step /= 2;
        leastChange = change;
        stalled = 0;
      }
    }
    throw new IllegalStateException("the chain of " + chain.states() + " states did not converge");
  }

  private void sweep() {
    for (int s = 0; s < withinLevel.length; s++) {
      int level = chain.level(s);
      double inflow = 0;
      for (int t = firstInflow[s]; t < firstInflow[s + 1]; t++) {
        int from = chain.level(inflowSource[t]);
        double flow = withinLevel[inflowSource[t]] * inflowRate[t];
        inflow +=
            from == level
                ? flow
                : from > level ? flow * weightRatio[from] : flow / weightRatio[level];
      }
      double share = KEPT * withinLevel[s] + (1 - KEPT) * inflow / exitRate[s];
      withinLevel[s] = share < NEGLIGIBLE ? 0 : share;
    }
  }

  /**
   * Moves the levels' weights by {@code step} of the way to balance, and returns how far off they
   * were. Whole steps overshoot when there are many levels.
   */
  private double balanceLevels(double step) {
    double[] total = new double[levels];
    for (int s = 0; s < withinLevel.length; s++) {
      total[chain.level(s)] += withinLevel[s];
    }
    double[] up = new double[levels];
    double[] down = new double[levels];
    for (int s = 0; s < withinLevel.length; s++) {
      int level = chain.level(s);
      withinLevel[s] /= total[level];
      up[level] += withinLevel[s] * upRate[s];
      down[level] += withinLevel[s] * downRate[s];
    }
    double imbalance = 0;
    for (int level = 1; level < levels; level++) {
      double error = Math.log(up[level - 1] / down[level] / weightRatio[level]);
      weightRatio[level] *= Math.exp(step * error);
      imbalance += Math.abs(error);
    }
    return imbalance;
  }

  private double[] distribution() {
    double[] logWeight = new double[levels];
    for (int level = 1; level < levels; level++) {
      logWeight[level] = logWeight[level - 1] + Math.log(weightRatio[level]);
    }
    double heaviest = Arrays.stream(logWeight).max().orElseThrow();
    double[] weight = Arrays.stream(logWeight).map(log -> Math.exp(log - heaviest)).toArray();
    double total = Arrays.stream(weight).sum();
    double[] shares = new double[withinLevel.length];
    Arrays.setAll(shares, s -> withinLevel[s] * weight[chain.level(s)] / total);
    return shares;
  }
}
