package dev.tacit.examples.bench.report;

import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.suite.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes a run as Markdown tables. */
public final class MarkdownReport {
  private static final String GAP = "-";
  private static final List<Implementation> LOCKS =
      List.of(
          Implementation.SYNCHRONIZED,
          Implementation.REENTRANT_LOCK,
          Implementation.READ_WRITE_LOCK,
          Implementation.STAMPED_LOCK);

  private final Results results;
  private final StringBuilder text = new StringBuilder();

  private MarkdownReport(Results results) {
    this.results = results;
  }

  /** Renders the tables for which the run has figures. */
  public static String render(Results results) {
    MarkdownReport report = new MarkdownReport(results);
    // The clock calls in the wait workload would distort its throughput.
    List<Row> timed =
        results.rows().stream().filter(row -> row.workload() != Workload.WAIT).toList();
    List<Row> waited =
        results.rows().stream().filter(row -> row.workload() == Workload.WAIT).toList();
    report.byImplementation(
        "Million operations a second, with the standard deviation",
        timed,
        MarkdownReport::throughput);
    report.ratios(timed);
    report.byImplementation(
        "Bytes allocated an operation",
        timed,
        measured -> String.format(Locale.ROOT, "%.1f", measured.bytes()));
    report.byImplementation(
        "Milliseconds a call: 99.99th percentile / longest", waited, MarkdownReport::waits);
    report.summaries();
    return report.text.toString();
  }

  private static String throughput(Measurement measured) {
    String mean = Figures.rounded(measured.throughput() / 1e6);
    return Double.isFinite(measured.deviation())
        ? mean + " (" + Math.round(100 * measured.deviation()) + "%)"
        : mean;
  }

  private static String waits(Measurement measured) {
    return measured
        .waits()
        .map(
            waits ->
                Figures.rounded(waits.tailMillis())
                    + " / "
                    + Figures.rounded(waits.longestMillis()))
        .orElse(GAP);
  }

  private void byImplementation(String title, List<Row> rows, Function<Measurement, String> cell) {
    List<Implementation> columns = results.implementations();
    table(
        title,
        line("workload", columns.stream().map(Implementation::title)),
        rows.stream()
            .map(
                row ->
                    line(
                        row,
                        columns.stream()
                            .map(column -> results.get(row, column).map(cell).orElse(GAP))))
            .toList());
  }

  private void ratios(List<Row> rows) {
    List<List<String>> lines = new ArrayList<>();
    for (Row row : rows) {
      List<Optional<Double>> ratios =
          Stream.concat(Stream.of(Summaries.STMS), LOCKS.stream().map(List::of))
              .map(rivals -> results.speedUp(row, rivals))
              .toList();
      if (ratios.stream().anyMatch(Optional::isPresent)) {
        lines.add(line(row, ratios.stream().map(ratio -> ratio.map(Figures::rounded).orElse(GAP))));
      }
    }
    table(
        "Tacit's speed as a multiple of the others'",
        line(
            "workload",
            Stream.concat(Stream.of("fastest STM"), LOCKS.stream().map(Implementation::title))),
        lines);
  }

  private void summaries() {
    table(
        "Tacit's speed in summary, with geometric means of the rows",
        List.of("measure", "value", "rows"),
        Summaries.ALL.stream().flatMap(summary -> summary.line(results).stream()).toList());
  }

  private static List<String> line(Object heading, Stream<String> cells) {
    return Stream.concat(Stream.of(heading.toString()), cells).toList();
  }

  private void table(String title, List<String> header, List<List<String>> lines) {
    text.append(MarkdownTable.render(title, header, lines));
  }
}
