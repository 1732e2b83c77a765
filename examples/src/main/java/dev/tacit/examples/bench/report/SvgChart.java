package dev.tacit.examples.bench.report;

import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.suite.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Draws throughput as a grid of small bar charts: a line for each workload, a panel for each row.
 */
public final class SvgChart {
  private static final int MARGIN = 14;
  private static final int HEADING = 40;
  private static final int PANEL_WIDTH = 280;
  private static final int LABEL_WIDTH = 94;
  private static final int LONGEST_BAR = 135;
  private static final int LINE_HEIGHT = 15;
  private static final int MIN_WIDTH = 520;

  private final Results results;
  private final StringBuilder shapes = new StringBuilder();

  private SvgChart(Results results) {
    this.results = results;
  }

  /** Renders a picture that needs no font, script or style sheet from elsewhere. */
  public static String render(Results results) {
    return new SvgChart(results).draw();
  }

  private String draw() {
    // Workloads with a single thread count share the last line.
    Map<Object, List<Row>> lines =
        results.rows().stream()
            .filter(row -> row.workload() != Workload.WAIT)
            .collect(
                Collectors.groupingBy(
                    row -> row.workload().scales() ? row.workload() : "rest",
                    LinkedHashMap::new,
                    Collectors.toList()));
    int width = MIN_WIDTH;
    int top = HEADING;
    for (List<Row> line : lines.values()) {
      for (int column = 0; column < line.size(); column++) {
        panel(line.get(column), MARGIN + column * PANEL_WIDTH, top);
      }
      width = Math.max(width, MARGIN + line.size() * PANEL_WIDTH);
      top += (results.implementations().size() + 2) * LINE_HEIGHT;
    }
    String title = "Million operations a second; each panel has its own scale";
    text(MARGIN, 24, "font-size='14' font-weight='bold'", title);
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns='http://www.w3.org/2000/svg' role='img' width='%1$d' height='%2$d' \
        viewBox='0 0 %1$d %2$d' font-family='sans-serif' font-size='11' fill='#1f2328'>
        <title>%3$s</title>
        <rect width='%1$d' height='%2$d' fill='#ffffff'/>
        %4$s</svg>
        """,
        width,
        top,
        title,
        shapes);
  }

  private void panel(Row row, int left, int top) {
    Map<Implementation, Double> bars = new LinkedHashMap<>();
    for (Implementation implementation : results.implementations()) {
      results
          .get(row, implementation)
          .ifPresent(measured -> bars.put(implementation, measured.throughput()));
    }
    double fastest = bars.values().stream().mapToDouble(Double::doubleValue).max().orElseThrow();
    int baseline = top + LINE_HEIGHT - 3;
    text(left, baseline, "font-weight='bold'", row.toString());
    for (Map.Entry<Implementation, Double> bar : bars.entrySet()) {
      baseline += LINE_HEIGHT;
      long length = Math.max(1, Math.round(LONGEST_BAR * bar.getValue() / fastest));
      text(left + LABEL_WIDTH - 5, baseline, "text-anchor='end'", bar.getKey().title());
      shapes.append(
          String.format(
              Locale.ROOT,
              "<rect x='%d' y='%d' width='%d' height='11' fill='%s'/>%n",
              left + LABEL_WIDTH,
              baseline - 9,
              length,
              colour(bar.getKey())));
      text(
          left + LABEL_WIDTH + length + 4,
          baseline,
          "fill='#57606a'",
          Figures.rounded(bar.getValue() / 1e6));
    }
  }

  private void text(long x, int y, String style, String words) {
    shapes.append(
        String.format(Locale.ROOT, "<text x='%d' y='%d' %s>%s</text>%n", x, y, style, words));
  }

  private static String colour(Implementation implementation) {
    return switch (implementation) {
      case TACIT -> "#0969da";
      case SYNCHRONIZED, REENTRANT_LOCK, READ_WRITE_LOCK, STAMPED_LOCK -> "#8c959f";
      case MULTIVERSE, SCALA_STM, CLOJURE -> "#d4a72c";
    };
  }
}
