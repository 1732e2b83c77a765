package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.mode.SizeModel.Formula;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The grammar of a model file. Indentation is for people; the order of the tests is the tree. */
final class ModelParser {
  private static final int MAX_DEPTH = 100;
  private static final List<Feature> FEATURES = List.of(Feature.values());

  private final ModelTokens tokens;

  private ModelParser(ModelTokens tokens) {
    this.tokens = tokens;
  }

  static Model parse(String source, String text) throws IOException {
    return new ModelParser(new ModelTokens(source, text)).model();
  }

  private Model model() throws IOException {
    header();
    DecisionTree<Mode> hardware = null;
    DecisionTree<Mode> software = null;
    List<SizeModel> sizes = new ArrayList<>();
    while (!tokens.accept("end")) {
      if (tokens.accept("hardware")) {
        refuseIf(hardware != null, "a second hardware tree");
        hardware = tree(Model.HARDWARE_MODES);
      } else if (tokens.accept("software")) {
        refuseIf(software != null, "a second software tree");
        software = tree(Model.SOFTWARE_MODES);
      } else if (tokens.accept("sizes")) {
        sizes.add(sizeModel(sizes));
      } else {
        throw tokens.expected("'hardware', 'software', 'sizes' or 'end'");
      }
    }
    if (!tokens.atEnd()) {
      throw tokens.errorAhead("text after 'end'");
    }
    return new Model(hardware, software, sizes);
  }

  private void header() throws IOException {
    if (!tokens.accept(ModelFile.MAGIC)) {
      throw tokens.errorAhead("not a model: it must start with '" + ModelFile.MAGIC + "'");
    }
    double version = tokens.number();
    refuseIf(
        version != ModelFile.VERSION,
        "format version " + Numbers.exact(version) + "; this release reads " + ModelFile.VERSION);
  }

  private SizeModel sizeModel(List<SizeModel> earlier) throws IOException {
    Mode mode = tokens.oneOf(List.of(Mode.HTM, Mode.STM, Mode.SERIAL, Mode.OPTIMISTIC), Mode::name);
    tokens.expect("at");
    double threads = tokens.number();
    refuseIf(
        threads < 1 || threads > SizeModel.MAX_THREADS || threads != Math.rint(threads),
        "the thread count must be a whole number from 1 to " + SizeModel.MAX_THREADS);
    refuseIf(
        earlier.stream().anyMatch(other -> other.mode() == mode && other.threads() == threads),
        "a second size model for " + mode + " at " + (int) threads + " threads");
    tokens.expect("threads");
    LinearModel first = formula(Formula.LR1);
    LinearModel second = formula(Formula.LR2);
    return new SizeModel(mode, (int) threads, tree(List.of(Formula.values())), first, second);
  }

  private LinearModel formula(Formula name) throws IOException {
    tokens.expect(name.name());
    tokens.expect("=");
    double intercept = tokens.number();
    Map<Feature, Double> weights = new EnumMap<>(Feature.class);
    for (int sign = sign(); sign != 0; sign = sign()) {
      double weight = sign * tokens.number();
      tokens.expect("*");
      Feature feature = tokens.oneOf(FEATURES, Feature::key);
      refuseIf(weights.put(feature, weight) != null, "a second term for " + feature.key());
    }
    return new LinearModel(intercept, weights);
  }

  private int sign() {
    if (tokens.accept("+")) {
      return 1;
    }
    return tokens.accept("-") ? -1 : 0;
  }

  private <T> DecisionTree<T> tree(List<T> choices) throws IOException {
    if (tokens.accept("always")) {
      tokens.expect(":");
      return leaf(choices);
    }
    return split(choices, 1);
  }

  private <T> DecisionTree<T> split(List<T> choices, int depth) throws IOException {
    refuseIf(depth > MAX_DEPTH, "a tree deeper than the limit of " + MAX_DEPTH);
    Feature feature = tokens.oneOf(FEATURES, Feature::key);
    tokens.expect("<=");
    double threshold = tokens.number();
    DecisionTree<T> atMost = branch(choices, depth);
    String counterpart = "'" + feature.key() + " > " + Numbers.exact(threshold) + "'";
    if (!tokens.accept(feature.key()) || !tokens.accept(">")) {
      throw tokens.expected(counterpart);
    }
    if (tokens.number() != threshold) {
      throw tokens.atEnd()
          ? tokens.expected(counterpart)
          : tokens.error("expected " + counterpart + ", found another threshold");
    }
    return new DecisionTree.Split<>(feature, threshold, atMost, branch(choices, depth));
  }

  private <T> DecisionTree<T> branch(List<T> choices, int depth) throws IOException {
    return tokens.accept(":") ? leaf(choices) : split(choices, depth + 1);
  }

  private <T> DecisionTree<T> leaf(List<T> choices) throws IOException {
    return new DecisionTree.Leaf<>(tokens.oneOf(choices, Object::toString));
  }

  private void refuseIf(boolean wrong, String cause) throws IOException {
    if (wrong) {
      throw tokens.error(cause);
    }
  }
}
