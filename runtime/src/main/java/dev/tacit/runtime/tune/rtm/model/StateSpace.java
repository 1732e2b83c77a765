package dev.tacit.runtime.tune.rtm.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;

/** Counts and numbers the ways to put alike threads into the chain's budget + 2 bins. */
final class StateSpace {
  private static final int MAX_STATES = 1_000_000;
  private static final int MAX_THREADS = 256;
  private static final int MAX_BUDGET = 100;

  /** Counting stops here, so that a refusal is immediate whatever the request. */
  private static final int MAX_DIGITS = 1000;

  /** Element [b][n] is the number of ways to put fewer than n threads into b + 1 bins. */
  private final int[][] waysBelow;

  private final int size;

  StateSpace(int threads, int budget) {
    size = checkedSize(threads, budget);
    waysBelow = new int[budget + 1][threads + 1];
    for (int bin = 0; bin <= budget; bin++) {
      for (int n = 1; n <= threads; n++) {
        waysBelow[bin][n] = waysBelow[bin][n - 1] + (bin == 0 ? 1 : waysBelow[bin - 1][n]);
      }
    }
  }

  /** Returns (threads + budget + 1) choose (budget + 1), or refuses a chain too large to solve. */
  static int checkedSize(int threads, int budget) {
    long top = (long) threads + budget + 1;
    BigInteger tooManyToCount = BigInteger.TEN.pow(MAX_DIGITS);
    BigInteger states = BigInteger.ONE;
    for (long k = 1; k <= Math.min(threads, budget + 1L); k++) {
      states = states.multiply(BigInteger.valueOf(top - k + 1)).divide(BigInteger.valueOf(k));
      if (states.compareTo(tooManyToCount) > 0) {
        throw tooLarge(threads, budget, "more than 1e+" + MAX_DIGITS);
      }
    }
    if (states.bitLength() > 100) {
      String rounded = String.format(Locale.ROOT, "about %.2e", new BigDecimal(states));
      throw tooLarge(threads, budget, rounded);
    }
    if (states.compareTo(BigInteger.valueOf(MAX_STATES)) > 0
        || threads > MAX_THREADS
        || budget > MAX_BUDGET) {
      throw tooLarge(threads, budget, states.toString());
    }
    return states.intValueExact();
  }

  private static IllegalArgumentException tooLarge(int threads, int budget, String states) {
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "too large to solve: threads %d and budget %d make %s states;"
                + " the limits are %d states, %d threads and a budget of %d",
            threads,
            budget,
            states,
            MAX_STATES,
            MAX_THREADS,
            MAX_BUDGET));
  }

  int size() {
    return size;
  }

  /** A number below {@link #size} that no other state has. The last bin follows from the rest. */
  int rank(int[] bins) {
    int rank = 0;
    int threads = 0;
    for (int bin = 0; bin < waysBelow.length; bin++) {
      threads += bins[bin];
      rank += waysBelow[bin][threads];
    }
    return rank;
  }
}
