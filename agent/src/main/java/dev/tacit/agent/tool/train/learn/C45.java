package dev.tacit.agent.tool.train.learn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Quinlan's C4.5: grows a tree by gain ratio, then prunes it by a pessimistic error estimate. */
final class C45 {
  /** Within what a model file may hold. */
  private static final int MAX_DEPTH = 64;

  private static final double CONFIDENCE = 0.25;

  /** The normal deviate that is exceeded with probability {@link #CONFIDENCE}. */
  private static final double DEVIATE = 0.6744897501960817;

  /** The simpler tree wins unless the other is better by this many errors. */
  private static final double SIMPLICITY = 0.1;

  private final int classes;
  private final SplitFinder splits;

  private C45(Dataset data) {
    classes = data.classes().size();
    splits = new SplitFinder(data);
  }

  static Node learn(Dataset data) {
    List<Share> shares = data.examples().stream().map(example -> new Share(example, 1)).toList();
    C45 learner = new C45(data);
    return learner.prune(learner.grow(shares, 0, 0), shares, 0);
  }

  /** The upper confidence limit of the errors that a leaf makes on as many unseen examples. */
  static double pessimisticErrors(double total, double errors) {
    if (total < Tally.EPSILON) {
      return 0;
    }
    if (errors < 1) {
      // Exact for no errors, where the normal approximation is poor.
      double none = total * (1 - Math.pow(CONFIDENCE, 1 / total));
      return none + errors * (pessimisticErrors(total, 1) - none);
    }
    double observed = errors + 0.5;
    if (observed >= total) {
      return total;
    }
    double square = DEVIATE * DEVIATE;
    double spread = DEVIATE * Math.sqrt(observed * (1 - observed / total) + square / 4);
    return total * (observed + square / 2 + spread) / (total + square);
  }

  private Node grow(List<Share> shares, int parentLabel, int depth) {
    Node leaf = Node.leaf(Tally.of(shares, classes), parentLabel);
    if (depth == MAX_DEPTH || leaf.tally().errors() < Tally.EPSILON) {
      return leaf;
    }
    Split split = splits.best(shares, leaf.tally().total());
    if (split == null) {
      return leaf;
    }
    List<Node> children =
        split.divide(shares).stream().map(part -> grow(part, leaf.label(), depth + 1)).toList();
    Node tree = new Node(leaf.tally(), leaf.label(), split, children);
    return trainingErrors(tree) < leaf.tally().errors() - Tally.EPSILON ? tree : leaf;
  }

  /** Keeps a subtree, or puts a leaf or its largest branch in its place. */
  private Node prune(Node node, List<Share> shares, int parentLabel) {
    Node leaf = Node.leaf(Tally.of(shares, classes), parentLabel);
    Split split = node.split();
    if (split == null) {
      return leaf;
    }
    List<List<Share>> parts = split.divide(shares);
    List<Node> children = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      children.add(prune(node.children().get(i), parts.get(i), leaf.label()));
    }
    Node tree = new Node(leaf.tally(), leaf.label(), split, children);
    Node largest =
        children.stream().max(Comparator.comparingDouble(c -> c.tally().total())).orElseThrow();
    double asTree = estimate(tree, shares);
    double asBranch = estimate(largest, shares);
    if (estimate(leaf, shares) <= Math.min(asTree, asBranch) + SIMPLICITY) {
      return leaf;
    }
    return asBranch <= asTree + SIMPLICITY ? prune(largest, shares, parentLabel) : tree;
  }

  private double estimate(Node node, List<Share> shares) {
    Split split = node.split();
    if (split == null) {
      Tally tally = Tally.of(shares, classes);
      return pessimisticErrors(tally.total(), tally.errors());
    }
    List<List<Share>> parts = split.divide(shares);
    double sum = 0;
    for (int i = 0; i < parts.size(); i++) {
      sum += estimate(node.children().get(i), parts.get(i));
    }
    return sum;
  }

  private static double trainingErrors(Node node) {
    return node.split() == null
        ? node.tally().errors()
        : node.children().stream().mapToDouble(C45::trainingErrors).sum();
  }
}
