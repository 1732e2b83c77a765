package dev.tacit.agent.tool.train.learn;

import java.util.List;

/** The weight of each class among some examples. */
final class Tally {
  static final double EPSILON = 1e-6;

  private final double[] weights;
  private double total;

  Tally(int classes) {
    weights = new double[classes];
  }

  static Tally of(List<Share> shares, int classes) {
    Tally tally = new Tally(classes);
    shares.forEach(share -> tally.add(share.example().label(), share.weight()));
    return tally;
  }

  /** The information, in bits, that a part of a whole contributes. */
  static double bits(double part, double whole) {
    return part < EPSILON ? 0 : part * Math.log(whole / part) / Math.log(2);
  }

  void add(int label, double weight) {
    weights[label] += weight;
    total += weight;
  }

  double weight(int label) {
    return weights[label];
  }

  double total() {
    return total;
  }

  /** The heaviest class; the first of equals. */
  int majority() {
    int best = 0;
    for (int label = 1; label < weights.length; label++) {
      if (weights[label] > weights[best] + EPSILON) {
        best = label;
      }
    }
    return best;
  }

  double errors() {
    return Math.max(0, total - weights[majority()]);
  }

  /** Entropy times weight. */
  double information() {
    double sum = 0;
    for (double weight : weights) {
      sum += bits(weight, total);
    }
    return sum;
  }
}
