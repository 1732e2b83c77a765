package dev.tacit.runtime.tune.mode;

import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** A constant plus a weighted sum of features. */
public record LinearModel(double intercept, Map<Feature, Double> weights) {
  public LinearModel {
    // Sorted, so that the sum and the text are the same in every run.
    weights = Collections.unmodifiableMap(new TreeMap<>(weights));
  }

  public double predict(Features features) {
    double sum = intercept;
    for (Map.Entry<Feature, Double> term : weights.entrySet()) {
      sum += term.getValue() * features.get(term.getKey());
    }
    return sum;
  }

  /** The formula as a model file has it: {@code 10 + 0.5 * size - 2 * write_set}. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(Numbers.exact(intercept));
    weights.forEach(
        (feature, weight) ->
            text.append(weight < 0 ? " - " : " + ")
                .append(Numbers.exact(Math.abs(weight)))
                .append(" * ")
                .append(feature.key()));
    return text.toString();
  }
}
