package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.tune.mode.DecisionTree;
import dev.tacit.runtime.tune.mode.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A learned tree, with the examples that reached each node.
 *
 * @param label the majority here, or the parent's if no example came
 * @param split null at a leaf
 */
record Node(Tally tally, int label, @Nullable Split split, List<Node> children) {
  static Node leaf(Tally tally, int parentLabel) {
    int label = tally.total() > Tally.EPSILON ? tally.majority() : parentLabel;
    return new Node(tally, label, null, List.of());
  }

  int leaves() {
    return split == null ? 1 : children.stream().mapToInt(Node::leaves).sum();
  }

  int classify(Example example, int classes) {
    Tally votes = new Tally(classes);
    vote(example, 1, votes, classes);
    return votes.majority();
  }

  private void vote(Example example, double weight, Tally votes, int classes) {
    if (tally.total() <= Tally.EPSILON) {
      votes.add(label, weight);
    } else if (split == null) {
      for (int i = 0; i < classes; i++) {
        votes.add(i, weight * tally.weight(i) / tally.total());
      }
    } else if (split.branchOf(example) >= 0) {
      children.get(split.branchOf(example)).vote(example, weight, votes, classes);
    } else {
      for (Node child : children) {
        child.vote(example, weight * child.tally.total() / tally.total(), votes, classes);
      }
    }
  }

  /** Converts a tree that was learned from {@link Dataset#ofFeatures}. */
  <T> DecisionTree<T> toDecisionTree(List<T> choices) {
    return split == null
        ? new DecisionTree.Leaf<>(choices.get(label))
        : new DecisionTree.Split<>(
            Dataset.FEATURES.get(split.attribute()),
            split.threshold(),
            children.get(0).toDecisionTree(choices),
            children.get(1).toDecisionTree(choices));
  }

  /** One line for each branch. A leaf shows its examples, and how many of them it gets wrong. */
  String describe(Dataset data) {
    StringBuilder text = new StringBuilder();
    if (split == null) {
      describeLeaf(text.append("always"), data);
    } else {
      describeBranches(text, data, split, "");
    }
    return text.toString();
  }

  private void describeBranches(StringBuilder text, Dataset data, Split test, String indent) {
    Attribute attribute = data.attributes().get(test.attribute());
    for (int i = 0; i < children.size(); i++) {
      text.append(indent).append(attribute.name());
      if (attribute.isNumeric()) {
        text.append(i == 0 ? " <= " : " > ").append(Numbers.exact(test.threshold()));
      } else {
        text.append(" = ").append(attribute.categories().get(i));
      }
      Node child = children.get(i);
      if (child.split == null) {
        child.describeLeaf(text, data);
      } else {
        child.describeBranches(text.append('\n'), data, child.split, indent + "  ");
      }
    }
  }

  private void describeLeaf(StringBuilder text, Dataset data) {
    text.append(": ").append(data.classes().get(label));
    text.append(" (").append(Numbers.rounded(tally.total()));
    if (tally.errors() > Tally.EPSILON) {
      text.append(", ").append(Numbers.rounded(tally.errors())).append(" wrong");
    }
    text.append(")\n");
  }
}
