package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import java.util.List;

/** Examples, with the names of their attributes and classes. */
record Dataset(List<Attribute> attributes, List<String> classes, List<Example> examples) {
  /** The fewest examples that a tree can split: two for each branch. */
  static final int FEWEST_EXAMPLES = 2 * Split.FEWEST_PER_BRANCH;

  static final List<Feature> FEATURES = List.of(Feature.values());

  /** A data set whose attributes are {@link #FEATURES}. */
  static Dataset ofFeatures(List<?> classes, List<Example> examples) {
    return new Dataset(
        FEATURES.stream().map(f -> new Attribute(f.key(), List.of())).toList(),
        classes.stream().map(Object::toString).toList(),
        examples);
  }

  static Example example(Features features, int label, String site) {
    return new Example(FEATURES.stream().mapToDouble(features::get).toArray(), label, site);
  }

  Dataset with(List<Example> others) {
    return new Dataset(attributes, classes, others);
  }

  long groups() {
    return examples.stream().map(Example::group).distinct().count();
  }
}
