package dev.tacit.runtime.tune.rtm.model;

import java.util.Arrays;

/**
 * A sparse continuous-time Markov chain. Its states lie in levels, numbered from 0 without holes,
 * and a transition changes the level by at most one.
 */
final class MarkovChain {
  private int states;
  private int[] levels = new int[64];
  private int transitions;
  private int[] sources = new int[64];
  private int[] targets = new int[64];
  private double[] rates = new double[64];

  /** Returns the new state's index. */
  int addState(int level) {
    if (states == levels.length) {
      levels = Arrays.copyOf(levels, 2 * states);
    }
    levels[states] = level;
    return states++;
  }

  void addTransition(int from, int to, double rate) {
    if (from == to) {
      return;
    }
    if (transitions == rates.length) {
      int capacity = transitions + transitions / 2;
      sources = Arrays.copyOf(sources, capacity);
      targets = Arrays.copyOf(targets, capacity);
      rates = Arrays.copyOf(rates, capacity);
    }
    sources[transitions] = from;
    targets[transitions] = to;
    rates[transitions++] = rate;
  }

  int states() {
    return states;
  }

  int level(int state) {
    return levels[state];
  }

  int transitions() {
    return transitions;
  }

  int source(int transition) {
    return sources[transition];
  }

  int target(int transition) {
    return targets[transition];
  }

  double rate(int transition) {
    return rates[transition];
  }
}
