package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;

/** The best transaction size for one mode and thread count: a tree picks one of two formulas. */
public record SizeModel(
    Mode mode, int threads, DecisionTree<Formula> tree, LinearModel first, LinearModel second) {

  /** The largest thread count that a model file may name. */
  public static final int MAX_THREADS = 1 << 20;

  /** The two linear models, named as in the paper. */
  public enum Formula {
    LR1,
    LR2
  }

  /** The size in bytecodes. Far from the training data it can be anything, even negative. */
  public double predict(Features features) {
    return (tree.decide(features).choice() == Formula.LR1 ? first : second).predict(features);
  }

  boolean hasSameScope(SizeModel other) {
    return mode == other.mode && threads == other.threads;
  }
}
