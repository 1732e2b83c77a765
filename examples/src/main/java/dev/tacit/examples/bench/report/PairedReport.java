package dev.tacit.examples.bench.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.util.ListStatistics;

/**
 * Compares two agents by pairs of JVMs that ran one after the other, so that the host's drift
 * cancels.
 */
public final class PairedReport {
  private static final double CONFIDENCE = 0.95;

  private final Map<Row, List<Pair>> rows = new LinkedHashMap<>();

  /** The rows of one JVM share its luck with the JIT, so together they are one observation. */
  private final ListStatistics logRatios = new ListStatistics();

  private record Pair(double before, double after) {
    double ratio() {
      return after / before;
    }
  }

  /** Records one pair of JVMs, each of which measured all of these rows. */
  public void add(List<Row> batch, List<Measurement> before, List<Measurement> after) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < batch.size(); i++) {
      pairs.add(new Pair(before.get(i).throughput(), after.get(i).throughput()));
      rows.computeIfAbsent(batch.get(i), unused -> new ArrayList<>()).add(pairs.get(i));
    }
    logRatios.addValue(Math.log(mean(pairs, Pair::ratio)));
  }

  /** Renders each row's ratio, and then the mean of all pairs with its spread. */
  public String render() {
    if (rows.isEmpty()) {
      return "";
    }
    List<List<String>> lines = new ArrayList<>();
    rows.forEach(
        (row, pairs) -> {
          List<Double> ratios = pairs.stream().map(Pair::ratio).toList();
          lines.add(
              List.of(
                  row.toString(),
                  Figures.rounded(mean(pairs, Pair::before) / 1e6),
                  Figures.rounded(mean(pairs, Pair::after) / 1e6),
                  Figures.rounded(mean(pairs, Pair::ratio)),
                  range(Collections.min(ratios), Collections.max(ratios))));
        });
    double[] interval = logRatios.getConfidenceIntervalAt(CONFIDENCE);
    return MarkdownTable.render(
            "Million operations a second",
            List.of("workload", "before", "after", "after over before", "range of the pairs"),
            lines)
        + MarkdownTable.render(
            "After over before",
            List.of(
                "paired geometric mean",
                "95% confidence interval",
                "range of the pairs",
                "pairs of JVMs"),
            List.of(
                List.of(
                    Figures.rounded(Math.exp(logRatios.getMean())),
                    range(Math.exp(interval[0]), Math.exp(interval[1])),
                    range(Math.exp(logRatios.getMin()), Math.exp(logRatios.getMax())),
                    String.valueOf(logRatios.getN()))));
  }

  private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> figure) {
    return Figures.geometricMean(pairs.stream().map(figure::applyAsDouble).toList());
  }

  /** Fewer than three pairs give no interval. */
  private static String range(double low, double high) {
    return Double.isNaN(low) ? "-" : Figures.rounded(low) + " to " + Figures.rounded(high);
  }
}
