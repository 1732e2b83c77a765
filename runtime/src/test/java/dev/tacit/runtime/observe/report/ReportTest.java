package dev.tacit.runtime.observe.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.runtime.core.site.Counts;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final String MARKUP = "</title><img src=x onerror=\"x()\">&amp;{}%s\033\ud800";
  private static final Counts ALONE = new Counts(200, 0, 0, 200, 200, 0, 0);

  @Test
  void adviceNamesTheCallItsLineAndTheRemedy() {
    String at = " at com.acme.Orders.place(Orders.java:41)";
    assertThat(advice(ALONE, "org.slf4j.Logger.info (a monitor in java.io.PrintStream.write)" + at))
        .containsExactly(
            "`Orders.place` runs alone because of `Logger.info` at `Orders.java:41`; move it to"
                + " `Tacit.afterCommit`.");
    assertThat(advice(ALONE, "the monitor of com.acme.Ledger" + at))
        .singleElement()
        .asString()
        .contains("the monitor of `Ledger` at", "`elide`");
    assertThat(advice(ALONE, "java.util.concurrent.atomic.AtomicLong.incrementAndGet" + at).get(0))
        .contains("a plain field");
    assertThat(advice(new Counts(200, 0, 0, 50, 50, 0, 0), "an untraced effect").get(0))
        .contains("in 25% of its commits because of `an untraced effect`;");
  }

  @Test
  void adviceNeedsEvidence() {
    Snapshot.Conflict hot = new Snapshot.Conflict("com.acme.Stock.total", 9);
    assertThat(advice(new Counts(300, 100, 0, 0, 0, 0, 0), "", hot).get(0))
        .contains("discards 25%", "`Stock.total`");
    assertThat(advice(new Counts(300, 100, 0, 0, 0, 0, 0), "")).as("waits in retry()").isEmpty();
    assertThat(advice(new Counts(3, 1, 0, 0, 0, 0, 0), "", hot)).as("few attempts").isEmpty();
    assertThat(advice(new Counts(300, 3, 0, 0, 0, 0, 0), "", hot)).as("few aborts").isEmpty();
    assertThat(advice(new Counts(50, 0, 50, 0, 0, 0, 0), "").get(0)).contains("throwable in 50%");
    assertThat(advice(Counts.ZERO, "").get(0)).startsWith("No transaction has run");
  }

  @Test
  void theApplicationsNamesStayText() {
    String page = ReportPage.of(snapshot(MARKUP, ALONE, MARKUP, new Snapshot.Conflict(MARKUP, 1)));
    assertThat(page)
        .containsOnlyOnce("</title>")
        .contains("&lt;img src=x onerror=&quot;x()&quot;&gt;&amp;amp;{}%s\\u001b\\ud800")
        .doesNotContain("<img", "\033", "NaN", "Infinity", "http:", "https:");
  }

  @Test
  void thePageIsTheSameInAnyLocale() {
    Snapshot snapshot = snapshot("A.b", ALONE, "");
    String page = ReportPage.of(snapshot);
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("ar-EG"));
    try {
      assertThat(ReportPage.of(snapshot)).isEqualTo(page);
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void aSnapshotSurvivesItsFormatAndDamageIsRefused() throws IOException {
    Snapshot snapshot = snapshot(MARKUP.repeat(2000), ALONE, "x", new Snapshot.Conflict("y", 1));
    String text = SnapshotFormat.write(snapshot);
    assertThat(SnapshotFormat.read(text)).isEqualTo(snapshot);
    assertThatThrownBy(() -> SnapshotFormat.read("9" + text)).hasMessageContaining("version");
    assertThatThrownBy(() -> SnapshotFormat.read(text.substring(0, 402)))
        .hasMessageContaining("damaged");
  }

  @Test
  void figuresHaveThreeDigits() {
    assertThat(Stream.of(0.0, 12.34, 999.6, 41_249_000.0, Double.NaN).map(Units::rounded))
        .containsExactly("0", "12.3", "1k", "41.2M", "-");
    assertThat(Stream.of(40.0, 1_250_000.0, 90e9, 600e9, 9000e9).map(Units::time))
        .containsExactly("40 ns", "1.25 ms", "90 s", "10 min", "2.5 h");
    assertThat(Stream.of(0.0, 1e-7, 0.125, 1.0).map(Units::percent))
        .containsExactly("0%", "<0.1%", "12.5%", "100%");
  }

  private static List<String> advice(Counts counters, String cause, Snapshot.Conflict... found) {
    return Adviser.advise(snapshot("com.acme.Orders.place", counters, cause, found)).stream()
        .map(Sentence::asText)
        .toList();
  }

  private static Snapshot snapshot(
      String name, Counts counters, String cause, Snapshot.Conflict... conflicts) {
    double none = Double.NaN;
    Snapshot.Latency latency = new Snapshot.Latency(9, 1e3, 2e3, 3e3, 4e3, 5e3);
    Snapshot.Site site =
        new Snapshot.Site(
            name,
            2000,
            counters,
            "STM",
            name,
            cause,
            latency,
            none,
            2,
            0,
            List.of(conflicts),
            1,
            "");
    return new Snapshot(
        1,
        name,
        "17",
        0,
        0,
        2000,
        counters,
        name,
        new Snapshot.Scheduler(name, 1, 0, none),
        List.of(site),
        List.of(
            new Snapshot.Moment(1000, 0, none, none, none, none),
            new Snapshot.Moment(2000, 1.5, 0, 1, 1.5, 2)));
  }
}
