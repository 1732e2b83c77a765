package dev.tacit.agent.tool.top;

import dev.tacit.agent.tool.target.SnapshotJson;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.observe.report.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What happened between two snapshots. This is also the output of {@code top --json}.
 *
 * @param sites the busiest first
 */
record Frame(Snapshot now, double seconds, Rates rates, List<Row> sites) {
  record Rates(double commits, double aborts, double optimisticCommits) {
    /** After a reset, what has been counted since is all that is known. */
    static Rates of(Counts before, Counts now, boolean wasReset, double seconds) {
      Counts done = wasReset ? now : now.minus(before);
      return new Rates(
          done.commits() / seconds, done.aborts() / seconds, done.optimisticCommits() / seconds);
    }
  }

  record Row(Snapshot.Site site, Rates rates) {}

  static Frame between(Snapshot before, Snapshot now) {
    long nanos = now.clockNanos() - before.clockNanos();
    double seconds = nanos / 1e9;
    Map<String, Counts> earlier = new HashMap<>();
    before.sites().forEach(site -> earlier.put(site.name(), site.counters()));
    List<Row> rows = new ArrayList<>();
    for (Snapshot.Site site : now.sites()) {
      Counts start = earlier.getOrDefault(site.name(), Counts.ZERO);
      // Counts also fall when the name has passed to a site in a new class loader.
      boolean wasReset =
          site.countedNanos() < nanos
              || site.counters().commits() < start.commits()
              || site.counters().aborts() < start.aborts();
      rows.add(new Row(site, Rates.of(start, site.counters(), wasReset, seconds)));
    }
    rows.sort(Comparator.comparingDouble(row -> -row.rates.commits - row.rates.aborts));
    Rates total = Rates.of(before.totals(), now.totals(), now.countedNanos() < nanos, seconds);
    return new Frame(now, seconds, total, rows);
  }

  Map<String, Object> asJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", SnapshotJson.VERSION);
    json.put("pid", now.pid());
    json.put("takenAt", now.takenAt());
    json.put("seconds", seconds);
    addRates(json, rates);
    json.put("totals", SnapshotJson.of(now.totals()));
    json.put("scheduler", SnapshotJson.of(now.scheduler()));
    List<Object> rows = new ArrayList<>();
    for (Row row : sites) {
      Map<String, Object> site = SnapshotJson.of(row.site);
      addRates(site, row.rates);
      rows.add(site);
    }
    json.put("sites", rows);
    return json;
  }

  private static void addRates(Map<String, Object> json, Rates rates) {
    json.put("commitsPerSecond", rates.commits);
    json.put("abortsPerSecond", rates.aborts);
    json.put("optimisticCommitsPerSecond", rates.optimisticCommits);
  }
}
