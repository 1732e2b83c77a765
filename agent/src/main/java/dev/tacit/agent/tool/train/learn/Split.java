package dev.tacit.agent.tool.train.learn;

import java.util.ArrayList;
import java.util.List;

/**
 * A test of one attribute: two branches at a threshold, or one for each category.
 *
 * @param threshold NaN for categories
 */
record Split(int attribute, double threshold, int branches) {
  /** At least two branches must hold this many examples. */
  static final int FEWEST_PER_BRANCH = 2;

  /** The branch that an example takes, or -1 if its value is unknown. */
  int branchOf(Example example) {
    double value = example.value(attribute);
    if (Double.isNaN(value)) {
      return -1;
    }
    if (Double.isNaN(threshold)) {
      return (int) value;
    }
    return value <= threshold ? 0 : 1;
  }

  List<List<Share>> divide(List<Share> shares) {
    List<List<Share>> parts = new ArrayList<>();
    for (int i = 0; i < branches; i++) {
      parts.add(new ArrayList<>());
    }
    List<Share> unknown = new ArrayList<>();
    double[] weights = new double[branches];
    double known = 0;
    for (Share share : shares) {
      int branch = branchOf(share.example());
      if (branch < 0) {
        unknown.add(share);
      } else {
        parts.get(branch).add(share);
        weights[branch] += share.weight();
        known += share.weight();
      }
    }
    for (int i = 0; i < branches; i++) {
      double fraction = known > 0 ? weights[i] / known : 1.0 / branches;
      if (fraction > 0) {
        for (Share share : unknown) {
          parts.get(i).add(new Share(share.example(), share.weight() * fraction));
        }
      }
    }
    return parts;
  }
}
