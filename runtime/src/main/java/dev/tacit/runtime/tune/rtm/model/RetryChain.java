package dev.tacit.runtime.tune.rtm.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/**
 * The Markov chain of the paper's table I, over the states that can be reached.
 *
 * <p>A state is an array of thread counts. Element i, from 1 to the budget, counts transactions
 * with i hardware attempts left; element 0 those that hold or await the lock; the last element
 * threads outside transactions. Hardware attempts stand still while element 0 is positive.
 */
final class RetryChain {
  /**
   * What the results need to know of a state.
   *
   * @param speculative transactions that have hardware attempts left
   * @param dangerous those of them with just one
   * @param locking transactions that have none
   */
  record State(int speculative, int dangerous, int locking) {}

  private static final int LOCKING = 0;

  /** Far below the rate of any block of code, and dividing by it could overflow. */
  private static final double NEGLIGIBLE_RATE = 1e-60;

  private final Timing timing;
  private final Contention contention;
  private final int fresh;
  private final int outside;
  private final double transactionProbability;
  private final StateSpace space;
  private final int[] indexByRank;
  private final Queue<int[]> unexplored = new ArrayDeque<>();
  private final List<State> states = new ArrayList<>();
  private final MarkovChain chain = new MarkovChain();

  RetryChain(Workload workload, Contention contention) {
    this.contention = contention;
    timing = workload.timing();
    fresh = workload.budget();
    outside = fresh + 1;
    // A gap that takes no time is never occupied.
    transactionProbability = timing.gap() == 0 ? 1 : workload.transactionProbability();
    space = new StateSpace(workload.threads(), workload.budget());
    indexByRank = new int[space.size()];
    Arrays.fill(indexByRank, -1);

    int[] start = new int[outside + 1];
    start[fresh] = workload.threads();
    indexOf(start);
    for (int index = 0; !unexplored.isEmpty(); index++) {
      explore(index, unexplored.remove());
    }
  }

  /** The states, in the order of {@link #chain}. */
  List<State> states() {
    return states;
  }

  MarkovChain chain() {
    return chain;
  }

  private void explore(int index, int[] bins) {
    if (bins[outside] > 0) {
      finishBlock(index, bins, outside, bins[outside] / timing.gap());
    }
    int speculative = states.get(index).speculative();
    if (bins[LOCKING] > 0) {
      finishBlock(index, bins, LOCKING, 1 / timing.underLock());
    } else if (speculative > 0) {
      AttemptOutcome attempt = contention.direct(speculative);
      for (int left = fresh; left >= 1; left--) {
        if (bins[left] > 0) {
          finishBlock(index, bins, left, bins[left] * attempt.commitRate());
          int[] aborted = left > 1 ? move(bins, left, left - 1) : cascade(bins);
          connect(index, aborted, bins[left] * attempt.abortRate());
        }
      }
    }
  }

  private void finishBlock(int index, int[] bins, int bin, double rate) {
    connect(index, move(bins, bin, fresh), rate * transactionProbability);
    connect(index, move(bins, bin, outside), rate * (1 - transactionProbability));
  }

  private static int[] move(int[] bins, int from, int to) {
    int[] next = bins.clone();
    next[from]--;
    next[to]++;
    return next;
  }

  /** Taking the lock aborts every running transaction, and each loses an attempt. */
  private int[] cascade(int[] bins) {
    int[] next = bins.clone();
    System.arraycopy(bins, 1, next, 0, fresh);
    next[fresh] = 0;
    return next;
  }

  private void connect(int from, int[] to, double rate) {
    if (rate > NEGLIGIBLE_RATE) {
      chain.addTransition(from, indexOf(to), rate);
    }
  }

  private int indexOf(int[] bins) {
    int rank = space.rank(bins);
    if (indexByRank[rank] < 0) {
      indexByRank[rank] = chain.addState(bins[outside]);
      int speculative = 0;
      for (int left = 1; left <= fresh; left++) {
        speculative += bins[left];
      }
      states.add(new State(speculative, bins[1], bins[LOCKING]));
      unexplored.add(bins);
    }
    return indexByRank[rank];
  }
}
