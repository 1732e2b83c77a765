package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.tune.mode.DecisionTree;
import dev.tacit.runtime.tune.mode.LinearModel;
import dev.tacit.runtime.tune.mode.SizeModel;
import dev.tacit.runtime.tune.mode.SizeModel.Formula;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Learns a size model as Xiao et al. do: fits one line, teaches a tree which rows lie above it and
 * which below, and fits a line to each group.
 */
final class SizeLearner {
  private static final List<Formula> FORMULAS = List.of(Formula.values());

  /** A row this close to the line, in ratio, is on it: the sign of rounding means nothing. */
  private static final double ON_THE_LINE = 1e-4;

  private SizeLearner() {}

  /** Takes rows of one mode and thread count. */
  static SizeModel learn(List<ProfileRow> rows, Consumer<String> collinear) {
    LinearModel line = LeastSquares.fit(rows, collinear);
    List<Example> examples =
        rows.stream()
            .map(row -> Dataset.example(row.features(), isAbove(row, line) ? 1 : 0, row.site()))
            .toList();
    DecisionTree<Formula> tree =
        C45.learn(Dataset.ofFeatures(FORMULAS, examples)).toDecisionTree(FORMULAS);
    // Each line is fitted to the rows that the tree will send it, the misjudged ones included.
    List<ProfileRow> first = sentTo(Formula.LR1, tree, rows);
    List<ProfileRow> second = sentTo(Formula.LR2, tree, rows);
    ProfileRow any = rows.get(0);
    if (Math.min(first.size(), second.size()) < LeastSquares.FEWEST_ROWS) {
      return new SizeModel(
          any.mode(), any.threads(), new DecisionTree.Leaf<>(Formula.LR1), line, line);
    }
    return new SizeModel(
        any.mode(),
        any.threads(),
        tree,
        LeastSquares.fit(first, collinear),
        LeastSquares.fit(second, collinear));
  }

  /** The median of |predicted − best| / best, with whole sites held out. */
  static double crossValidatedError(List<ProfileRow> rows) {
    double[] errors = new double[rows.size()];
    int count = 0;
    for (Fold<ProfileRow> fold : Fold.deal(rows, ProfileRow::site, row -> 0)) {
      SizeModel model = learn(fold.training(), note -> {});
      for (ProfileRow row : fold.heldOut()) {
        errors[count++] = Math.abs(model.predict(row.features()) / row.bestSize() - 1);
      }
    }
    return new Median().evaluate(errors);
  }

  private static boolean isAbove(ProfileRow row, LinearModel line) {
    return row.bestSize() - line.predict(row.features()) > ON_THE_LINE * row.bestSize();
  }

  private static List<ProfileRow> sentTo(
      Formula formula, DecisionTree<Formula> tree, List<ProfileRow> rows) {
    return rows.stream().filter(row -> tree.decide(row.features()).choice() == formula).toList();
  }
}
