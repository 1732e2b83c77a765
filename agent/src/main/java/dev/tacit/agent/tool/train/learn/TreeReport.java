package dev.tacit.agent.tool.train.learn;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A learned tree, and how well its like does on examples that it has not seen.
 *
 * @param text one line for each branch
 * @param rootFeature what the root tests; null if the tree is one leaf
 * @param heldOutBy what cross-validation kept together: "site" or "row"
 * @param correct examples classified correctly while held out
 * @param majority examples of the commonest class: what a tree must beat to be of use
 */
public record TreeReport(
    String text,
    @Nullable String rootFeature,
    int leaves,
    int examples,
    int folds,
    String heldOutBy,
    int correct,
    int correctInTraining,
    int majority) {

  static TreeReport of(Node tree, Dataset data, String heldOutBy) {
    List<Fold<Example>> folds = Fold.deal(data.examples(), Example::group, Example::label);
    int correct = 0;
    for (Fold<Example> fold : folds) {
      correct += correct(C45.learn(data.with(fold.training())), data.with(fold.heldOut()));
    }
    Split root = tree.split();
    return new TreeReport(
        tree.describe(data),
        root == null ? null : data.attributes().get(root.attribute()).name(),
        tree.leaves(),
        data.examples().size(),
        folds.size(),
        heldOutBy,
        correct,
        correct(tree, data),
        (int) Math.round(tree.tally().weight(tree.label())));
  }

  /** The cross-validated accuracy, as a fraction. */
  public double accuracy() {
    return (double) correct / examples;
  }

  private static int correct(Node tree, Dataset data) {
    int classes = data.classes().size();
    return (int)
        data.examples().stream().filter(e -> tree.classify(e, classes) == e.label()).count();
  }
}
