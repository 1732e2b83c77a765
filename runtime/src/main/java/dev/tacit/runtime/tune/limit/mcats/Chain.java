package dev.tacit.runtime.tune.limit.mcats;

import java.util.function.IntToDoubleFunction;

/**
 * A birth-death chain whose state is the number of threads that run, or wait to run, a transaction.
 * Any unit of time will do.
 *
 * @param threads how many threads alternate between transactions and other work
 * @param betweenTime the mean time of that other work; may be 0
 * @param transactionTime the mean time to commit, restarts included, by how many are running
 */
public record Chain(int threads, double betweenTime, IntToDoubleFunction transactionTime) {
  /** A share of the probability too small to show in the result. */
  private static final double NEGLIGIBLE = 1e-12;

  public Chain {
    if (threads < 1 || !(betweenTime >= 0)) {
      throw new IllegalArgumentException(
          "a chain needs a thread and a time of at least 0, but has "
              + threads
              + " and "
              + betweenTime);
    }
  }

  /** Returns the commits per unit of time when at most {@code limit} transactions run at once. */
  public double throughput(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("limit must be at least 1, but is " + limit);
    }
    // The textbook products overflow with a few hundred threads. So each step normalises over the
    // states met so far: `newest` is the last one's probability, `mean` their mean commit rate.
    double newest = 1;
    double mean = 0;
    double commitRate = 0;
    for (int state = 1; state <= threads; state++) {
      if (state <= limit) {
        commitRate = state / transactionTime.applyAsDouble(state);
      }
      double arrivals = newest * (threads - state + 1);
      newest = arrivals / (arrivals + commitRate * betweenTime);
      mean += newest * (commitRate - mean);
      // Past the limit the commit rate is constant and arrivals only slow down, so the remaining
      // states cannot move a mean that has reached that rate, nor one whose tail has died out.
      boolean diedOut = newest < NEGLIGIBLE && threads - state < commitRate * betweenTime;
      if (state >= limit && (diedOut || Math.abs(commitRate - mean) < NEGLIGIBLE * mean)) {
        break;
      }
    }
    return mean;
  }
}
