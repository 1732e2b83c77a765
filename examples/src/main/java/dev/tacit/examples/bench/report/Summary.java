package dev.tacit.examples.bench.report;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/**
 * One figure that sums up some rows.
 *
 * @param figure takes the figure from one row, if that row was measured
 * @param reduction makes one of the rows' figures
 */
record Summary(
    String measure,
    List<Row> rows,
    BiFunction<Results, Row, Optional<Double>> figure,
    ToDoubleFunction<List<Double>> reduction,
    String unit) {

  /**
   * Gives the measure, its value and how many rows it rests on; empty if a run has none of them.
   */
  Optional<List<String>> line(Results results) {
    List<Double> figures =
        rows.stream()
            .flatMap(row -> figure.apply(results, row).stream())
            .filter(Double::isFinite)
            .toList();
    if (figures.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        List.of(
            measure,
            Figures.rounded(reduction.applyAsDouble(figures)) + unit,
            figures.size() + " of " + rows.size()));
  }
}
