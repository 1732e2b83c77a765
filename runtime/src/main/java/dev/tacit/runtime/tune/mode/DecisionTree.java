package dev.tacit.runtime.tune.mode;

import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import java.util.StringJoiner;

/** A binary tree of thresholds on features, with a choice at each leaf. */
public sealed interface DecisionTree<T> {
  /** The end of a path. */
  record Leaf<T>(T choice) implements DecisionTree<T> {}

  /** A test of one feature. */
  record Split<T>(Feature feature, double threshold, DecisionTree<T> atMost, DecisionTree<T> above)
      implements DecisionTree<T> {}

  /** Follows the tree to a leaf, and tells the path. */
  default Decision<T> decide(Features features) {
    StringJoiner path = new StringJoiner(", ", "", ": ").setEmptyValue("");
    DecisionTree<T> node = this;
    while (node instanceof Split<T> split) {
      double value = features.get(split.feature());
      boolean above = value > split.threshold();
      path.add(
          split.feature().words()
              + " "
              + Numbers.rounded(value)
              + (above ? " > " : " ≤ ")
              + Numbers.rounded(split.threshold()));
      node = above ? split.above() : split.atMost();
    }
    T choice = ((Leaf<T>) node).choice();
    return new Decision<>(choice, path.toString() + choice);
  }
}
