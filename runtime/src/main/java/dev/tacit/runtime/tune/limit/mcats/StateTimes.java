package dev.tacit.runtime.tune.limit.mcats;

import java.util.HashMap;
import java.util.Map;

/**
 * Timed attempts by the number of transactions running, and the what-if analysis that fills in the
 * states that nobody has seen. A state with few samples leans on the estimate for an unseen one.
 *
 * <p>The paper gives an unseen state the mean of the others. This follows their {@link Trend},
 * since attempts grow longer as more of them contend for cache lines.
 */
public final class StateTimes {
  /** How many samples the estimate for an unseen state counts as, for a time. */
  private static final double TIME_PRIOR = 8;

  /** The same for an abort probability, to which one sample adds much less. */
  private static final double ABORT_PRIOR = 64;

  /** An abort probability of 1 would give every state an infinite time, and so rank none. */
  private static final double MOST_ABORTS = 0.999;

  /** The fewest rivals that aborts are put down to, since none would divide by zero. */
  private static final double FEWEST_RIVALS = 0.1;

  /** Makes levels a fifth apart count as one step of a trend. */
  private static final double LEVELS_PER_E_FOLD = 5;

  private static final Sums UNSEEN = new Sums();

  private final Map<Integer, Sums> states = new HashMap<>();
  private final Trend usefulTime = new Trend();
  private final Trend wastedTime = new Trend();

  /** -ln(1 - p), where p is the probability of a conflict with one rival. */
  private final Trend hazardPerRival = new Trend();

  /** Adds attempts, with their total times, that ran while {@code running} transactions did. */
  public void addAttempts(
      int running, double commits, double commitTime, double aborts, double abortTime) {
    states
        .computeIfAbsent(running, unseen -> new Sums())
        .add(commits, commitTime, aborts, abortTime);
    usefulTime.add(running, commits, commitTime);
    wastedTime.add(running, aborts, abortTime);
  }

  /**
   * Adds an abort probability from which to infer that of other states, on the assumption that a
   * transaction conflicts with each rival independently.
   *
   * @param running how many transactions were running, on average
   * @param weight how much this counts beside other calls
   */
  public void addAbortProbability(double running, double probability, double weight) {
    double hazard = -Math.log1p(-Math.min(probability, MOST_ABORTS));
    double rivals = Math.max(running - 1, FEWEST_RIVALS);
    hazardPerRival.add(scale(running), weight * rivals, weight * hazard);
  }

  /** Scales the weight of all that was added so far by {@code keep}, from 0 to 1. */
  public void fade(double keep) {
    states.values().forEach(sums -> sums.scale(keep));
    usefulTime.fade(keep);
    wastedTime.fade(keep);
    hazardPerRival.fade(keep);
  }

  /** Returns whether no committed attempt is known, so that there is no time to predict from. */
  public boolean isEmpty() {
    return usefulTime.isEmpty();
  }

  /** Returns the probability that an attempt aborts while {@code running} transactions run. */
  public double abortProbability(int running) {
    double inferred = -Math.expm1(-hazardPerRival.at(scale(running)) * (running - 1));
    Sums state = states.getOrDefault(running, UNSEEN);
    return Math.min(
        MOST_ABORTS, blend(state.aborts, state.commits + state.aborts, inferred, ABORT_PRIOR));
  }

  /** Returns the mean time to commit, restarts included, or 0 if this is empty. */
  public double transactionTime(int running) {
    Sums state = states.getOrDefault(running, UNSEEN);
    double usualUseful = usefulTime.at(running);
    double useful = blend(state.commitTime, state.commits, usualUseful, TIME_PRIOR);
    double usualWasted = wastedTime.isEmpty() ? usualUseful : wastedTime.at(running);
    double wasted = blend(state.abortTime, state.aborts, usualWasted, TIME_PRIOR);
    double aborts = abortProbability(running);
    return useful + wasted * aborts / (1 - aborts);
  }

  /** Returns the chain for these times as they now stand, good for limits up to the given one. */
  public Chain chain(int threads, double betweenTime, int highestLimit) {
    double[] times = new double[Math.min(threads, highestLimit) + 1];
    for (int running = 1; running < times.length; running++) {
      times[running] = transactionTime(running);
    }
    return new Chain(threads, betweenTime, running -> times[running]);
  }

  /** Under lazy validation each further rival adds less, so the hazard is followed by ratios. */
  private static double scale(double running) {
    return LEVELS_PER_E_FOLD * Math.log(running);
  }

  private static double blend(double total, double count, double prior, double priorCount) {
    return (total + prior * priorCount) / (count + priorCount);
  }

  private static final class Sums {
    double commits;
    double commitTime;
    double aborts;
    double abortTime;

    void add(double newCommits, double newCommitTime, double newAborts, double newAbortTime) {
      commits += newCommits;
      commitTime += newCommitTime;
      aborts += newAborts;
      abortTime += newAbortTime;
    }

    void scale(double factor) {
      commits *= factor;
      commitTime *= factor;
      aborts *= factor;
      abortTime *= factor;
    }
  }
}
