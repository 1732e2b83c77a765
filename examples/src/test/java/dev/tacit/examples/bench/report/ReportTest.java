package dev.tacit.examples.bench.report;

import static dev.tacit.examples.bench.subjects.Implementation.CLOJURE;
import static dev.tacit.examples.bench.subjects.Implementation.MULTIVERSE;
import static dev.tacit.examples.bench.subjects.Implementation.READ_WRITE_LOCK;
import static dev.tacit.examples.bench.subjects.Implementation.REENTRANT_LOCK;
import static dev.tacit.examples.bench.subjects.Implementation.SCALA_STM;
import static dev.tacit.examples.bench.subjects.Implementation.STAMPED_LOCK;
import static dev.tacit.examples.bench.subjects.Implementation.SYNCHRONIZED;
import static dev.tacit.examples.bench.subjects.Implementation.TACIT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.suite.Workload;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Uses made-up measurements whose ratios can be worked out by hand. */
class ReportTest {
  private final Results results = new Results();

  @Test
  void sumsUpFullRun() {
    for (Row row : Row.of(List.of(Workload.values()), List.of(1, 2, 8))) {
      // Against the fastest STM: 1, 4 and 16 times, whose geometric mean is 4.
      add(
          row,
          TACIT,
          Map.of(1, 10, 2, 40, 8, 160).get(row.threads()),
          row.workload() == Workload.BANK ? 0 : 24);
      add(row, SYNCHRONIZED, 25, row.workload() == Workload.BANK ? 0 : 16);
      add(row, REENTRANT_LOCK, 20, 0);
      add(row, READ_WRITE_LOCK, row.threads() == 2 ? 100 : 1, 0);
      add(row, STAMPED_LOCK, 160, 0);
      add(row, MULTIVERSE, row.threads() == 1 ? 10 : 5, 0);
      add(row, SCALA_STM, row.threads() == 1 ? 5 : 10, 0);
      add(row, CLOJURE, 1, 0);
    }
    assertThat(markdown())
        .contains(
            "| bank, 2 threads | 40 (5%) | 25 (5%) | 20 (5%) | 100 (5%) | 160 (5%) | 5 (5%) | 10 (5%) | 1 (5%) |",
            "| bank, 2 threads | 4 | 1.6 | 2 | 0.4 | 0.25 |",
            "| wait, 8 threads | 21 / 30 |",
            "over Tacit's own 1 thread | 4x | 4 of 4 |",
            "synchronized and ReadWriteLock | 1.6x | 8 of 8 |",
            "over StampedLock | 0.5x | 8 of 8 |",
            "100% updates, 2 threads: over synchronized | 1.6x | 1 of 1 |",
            "all maps: over the fastest STM | 4x | 27 of 27 |",
            "all maps: over the fastest STM, worst row | 1x | 27 of 27 |",
            "all maps, 2 and 8 threads: over synchronized | 3.2x | 18 of 18 |",
            "over ReentrantLock | 4x | 18 of 18 |",
            "all maps, 1 thread: over synchronized | 0.4x | 9 of 9 |",
            "10% updates: over the fastest STM | 4x | 15 of 15 |",
            "10% updates, 2 and 8 threads: over synchronized | 3.2x | 10 of 10 |",
            "Loop, 1 thread: over synchronized | 0.4x |",
            "synchronized and ReentrantLock | 1.6x |",
            "percentile | 21 ms |",
            "beyond synchronized, worst row | 8 B |");
  }

  @Test
  void pairsCancelTheDriftOfTheHost() {
    List<Row> batch = Row.of(List.of(Workload.BANK), List.of(1, 2));
    PairedReport report = new PairedReport();
    // The three JVMs' ratios are 1, 2 and 4. With t = 4.303, the interval is 2 times or over 5.59.
    report.add(batch, measured(100, 100), measured(50, 200));
    report.add(batch, measured(10, 10), measured(10, 40));
    report.add(batch, measured(1, 1), measured(2, 8));
    assertThat(report.render().replaceAll(" +", " "))
        .contains(
            "| bank, 1 thread | 10 | 10 | 1 | 0.5 to 2 |",
            "| bank, 2 threads | 10 | 40 | 4 | 2 to 8 |",
            "| 2 | 0.357 to 11.2 | 1 to 4 | 3 |");
  }

  private static List<Measurement> measured(int... millions) {
    return IntStream.of(millions)
        .mapToObj(each -> new Measurement(each * 1e6, 0, 0, Optional.empty()))
        .toList();
  }

  @Test
  void saysHowManyRowsWereMeasured() {
    Row row = new Row(Workload.BANK, 2);
    add(row, TACIT, 90, 0);
    add(row, SYNCHRONIZED, 10, 0);
    add(row, CLOJURE, 1, 0);
    assertThat(markdown())
        .contains("| bank, 2 threads | - | 9 | - |", "| 9x | 1 of 10 |")
        .doesNotContain("over the fastest STM");
  }

  @Test
  void drawsBarsInProportion() throws Exception {
    add(new Row(Workload.BANK, 1), TACIT, 10, 0);
    add(new Row(Workload.BANK, 1), SYNCHRONIZED, 30, 0);
    InputSource svg = new InputSource(new StringReader(SvgChart.render(results)));
    NodeList boxes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(svg)
            .getElementsByTagName("rect");
    assertThat(
            IntStream.range(1, boxes.getLength())
                .mapToObj(i -> ((Element) boxes.item(i)).getAttribute("width")))
        .containsExactly("45", "135");
  }

  @Test
  void theMedianOfRepeatsCounts() {
    Row row = Row.of(List.of(Workload.BANK), List.of(1)).get(0);
    for (int millions : new int[] {90, 10, 20}) {
      add(row, TACIT, millions, 0);
    }
    assertThat(markdown()).contains("| bank, 1 thread | 20 (5%) |");
  }

  private void add(Row row, Implementation implementation, double millions, double bytes) {
    results.add(
        row,
        implementation,
        new Measurement(millions * 1e6, 0.05, bytes, Optional.of(new Measurement.Waits(21, 30))));
  }

  private String markdown() {
    return MarkdownReport.render(results).replaceAll(" +", " ");
  }
}
