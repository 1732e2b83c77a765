package dev.tacit.runtime.observe.report;

import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;

/** A snapshot as one HTML page, which has no script and fetches nothing. */
public final class ReportPage {
  private final Snapshot snapshot;
  private final StringBuilder html = new StringBuilder();

  private ReportPage(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  public static void write(Snapshot snapshot, Path file) throws IOException {
    TextFiles.replace(file, of(snapshot));
  }

  public static String of(Snapshot snapshot) {
    ReportPage page = new ReportPage(snapshot);
    page.head();
    page.totals();
    page.advice();
    page.charts();
    page.sites();
    page.latencies();
    page.conflicts();
    page.causes();
    return page.html.append("</body>\n</html>\n").toString();
  }

  private void head() {
    String program = Names.inHtml(snapshot.program());
    html.append(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" \
        content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        """);
    html.append("<title>Tacit: " + program + "</title>\n<style>\n" + style() + "</style>\n");
    html.append("</head>\n<body>\n<h1>Transactions of " + program + "</h1>\n");
    note(
        Units.time((double) snapshot.countedNanos())
            + " until "
            + Instant.ofEpochMilli(snapshot.takenAt()).truncatedTo(ChronoUnit.SECONDS)
            + ", in process "
            + snapshot.pid()
            + " on Java "
            + snapshot.javaVersion()
            + ". Hardware transactions: "
            + snapshot.htmStatus());
  }

  private void totals() {
    Counts totals = snapshot.totals();
    html.append("<dl>");
    total("Commits", Units.exact(totals.commits()));
    total("Commits a second", Units.rounded(totals.commits() * 1e9 / snapshot.countedNanos()));
    total("Attempts aborted", Units.percent(totals.abortShare()));
    total("Rollbacks", Units.exact(totals.rollbacks()));
    total("Optimistic", Units.exact(totals.optimisticCommits()));
    total("Irrevocable", Units.exact(totals.irrevocableCommits()));
    total("Limit, by " + snapshot.scheduler().policy(), snapshot.scheduler().limitInWords());
    html.append("</dl>\n");
  }

  private void total(String name, String value) {
    html.append("<div><dt>" + Names.inHtml(name) + "<dd>" + Names.inHtml(value) + "</div>");
  }

  private void advice() {
    heading("Advice");
    List<Sentence> advice = Adviser.advise(snapshot);
    if (advice.isEmpty()) {
      html.append("<p class=\"none\">Nothing stands out.</p>\n");
      return;
    }
    html.append("<ul>\n");
    for (Sentence sentence : advice) {
      html.append("<li>" + sentence.asHtml() + "\n");
    }
    html.append("</ul>\n");
  }

  private void charts() {
    List<Snapshot.Moment> history = snapshot.history();
    String idle = "No transaction has run.";
    heading("Over time");
    html.append("<div class=\"charts\">\n");
    html.append(
        new TimeChart("Commits a second", history, Units::rounded, 1)
            .line("measured", Snapshot.Moment::commitsPerSecond)
            .asHtml(idle));
    html.append(
        new TimeChart("Attempts aborted", history, Units::percent, 0.01)
            .line("aborted", Snapshot.Moment::abortShare)
            .asHtml(idle));
    html.append(
        new TimeChart("Limit on transactions at once", history, Units::rounded, 1)
            .line("limit", Snapshot.Moment::limit)
            .asHtml(history.isEmpty() ? idle : "There was no limit."));
    html.append(
        new TimeChart("Throughput", history, Units::rounded, 1)
            .line("measured", Snapshot.Moment::measuredThroughput)
            .line("predicted", Snapshot.Moment::predictedThroughput)
            .asHtml("The policy " + snapshot.scheduler().policy() + " has predicted nothing."));
    html.append("</div>\n");
  }

  private void sites() {
    HtmlTable table =
        new HtmlTable()
            .textColumns("Site")
            .numberColumns(
                "Commits", "Aborts", "Rollbacks", "Serial", "Optimistic", "HTM", "Reads", "Writes")
            .textColumns("Mode");
    for (Snapshot.Site site : snapshot.sites()) {
      Counts counters = site.counters();
      table
          .row(site.name())
          .numbers(
              Units.exact(counters.commits()),
              Units.exact(counters.aborts()),
              Units.exact(counters.rollbacks()),
              Units.exact(counters.serialCommits()),
              Units.exact(counters.optimisticCommits()),
              Units.exact(counters.htmCommits()),
              Units.rounded(site.meanReadSetSize()),
              Units.rounded(site.meanWriteSetSize()))
          .text(site.mode() + ": " + site.modeReason());
    }
    heading("Sites");
    html.append(table.asHtml("No atomic method has been called."));
  }

  private void latencies() {
    List<Snapshot.Site> timed =
        snapshot.sites().stream().filter(site -> site.latency().samples() > 0).toList();
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (Snapshot.Site site : timed) {
      least = Math.min(least, Math.log1p(site.latency().p50()));
      most = Math.max(most, Math.log1p(site.latency().p99()));
    }
    double range = Math.max(1, most - least);
    HtmlTable table =
        new HtmlTable()
            .textColumns("Site")
            .numberColumns("Samples", "p50", "p90", "p99", "p99.9", "Max")
            .textColumns("p50 to p99, on a log scale");
    for (Snapshot.Site site : timed) {
      Snapshot.Latency latency = site.latency();
      table
          .row(site.name())
          .numbers(
              Units.exact(latency.samples()),
              Units.time(latency.p50()),
              Units.time(latency.p90()),
              Units.time(latency.p99()),
              Units.time(latency.p999()),
              Units.time(latency.max()))
          .bar(
              (Math.log1p(latency.p50()) - least) / range,
              (Math.log1p(latency.p99()) - least) / range);
    }
    heading("Latency");
    html.append(table.asHtml("No transaction has been timed."));
  }

  private void conflicts() {
    HtmlTable table = new HtmlTable().textColumns("Site", "Location").numberColumns("Samples");
    for (Snapshot.Site site : snapshot.sites()) {
      for (Snapshot.Conflict conflict : site.conflicts()) {
        table.row(site.name()).code(conflict.location()).numbers(Units.exact(conflict.samples()));
      }
    }
    heading("Conflicts");
    html.append(table.asHtml("No conflict was seen."));
  }

  private void causes() {
    HtmlTable table =
        new HtmlTable().textColumns("Site", "Latest outside effect").numberColumns("Commits");
    for (Snapshot.Site site : snapshot.sites()) {
      if (!site.irrevocableCause().isEmpty()) {
        table
            .row(site.name())
            .code(site.irrevocableCause())
            .numbers(Units.exact(site.counters().irrevocableCommits()));
      }
    }
    heading("Irrevocable transactions");
    html.append(table.asHtml("No transaction had an outside effect."));
  }

  private void heading(String title) {
    html.append("<h2>" + title + "</h2>\n");
  }

  private void note(String text) {
    html.append("<p class=\"none\">" + Names.inHtml(text) + "</p>\n");
  }

  private static String style() {
    try (InputStream in = ReportPage.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
