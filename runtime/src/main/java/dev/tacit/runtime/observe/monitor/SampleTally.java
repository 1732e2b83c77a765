package dev.tacit.runtime.observe.monitor;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.observe.report.Snapshot;
import dev.tacit.runtime.tune.measure.Mean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.PackedHistogram;
import org.jspecify.annotations.Nullable;

/** Latencies, set sizes and conflicts of some samples. What no sample has told is NaN. */
public final class SampleTally {
  private static final int SIGNIFICANT_DIGITS = 2;
  private static final int MOST_CONFLICTS = 10;
  private static final int MOST_LINES = 3;

  /** Made by the first sample, so that the thread which makes a site loads no library. */
  private @Nullable PackedHistogram latencies;

  /** A site's first call also generates its code, so it counts only while it is the only one. */
  private double firstCall = Double.NaN;

  private long timed;
  private final Mean readSet = new Mean();
  private final Mean writeSet = new Mean();

  // The application's code bounds both: one has a key for each field, the other for each line.
  private final Map<String, Long> conflicts = new HashMap<>();
  private final Map<String, Map<String, Long>> conflictLines = new HashMap<>();

  void add(Sample sample, boolean isFirstCall) {
    if (isFirstCall) {
      addFirstCall(sample.latencyNanos());
    } else if (sample.weight() > 0) {
      addLatency(sample.latencyNanos(), sample.weight());
    }
    if (sample.committed() && (sample.weight() > 0 || sample.path() == Sample.Path.PROBE)) {
      addSize(readSet, sample.readSet(), sample.weight());
      addSize(writeSet, sample.writeSet(), sample.weight());
    }
    String location = sample.conflict();
    if (location != null) {
      addConflict(location, sample.conflictLine());
    }
  }

  void addFirstCall(long nanos) {
    firstCall = (double) nanos;
    timed++;
  }

  /** Counts a latency once for each transaction that it stands for. */
  void addLatency(long nanos, int weight) {
    histogram().recordValueWithCount(Math.max(1, nanos), weight);
    timed++;
  }

  void addConflict(String location, @Nullable String line) {
    conflicts.merge(location, 1L, Long::sum);
    if (line != null) {
      linesOf(location).merge(line, 1L, Long::sum);
    }
  }

  void addAll(SampleTally other) {
    if (other.latencies != null) {
      histogram().add(other.latencies);
    }
    firstCall = Double.isNaN(firstCall) ? other.firstCall : firstCall;
    timed += other.timed;
    readSet.add(other.readSet.value(), other.readSet.weight());
    writeSet.add(other.writeSet.value(), other.writeSet.weight());
    addCounts(other.conflicts, conflicts);
    other.conflictLines.forEach((location, lines) -> addCounts(lines, linesOf(location)));
  }

  public long timed() {
    return timed;
  }

  public double percentile(double percent) {
    return latencies == null ? firstCall : (double) latencies.getValueAtPercentile(percent);
  }

  /** The longest latency, even if that was the first call's. */
  public double max() {
    return Double.isNaN(firstCall) ? percentile(100) : Math.max(firstCall, percentile(100));
  }

  Snapshot.Latency latency() {
    return new Snapshot.Latency(
        timed, percentile(50), percentile(90), percentile(99), percentile(99.9), max());
  }

  public double meanReadSet() {
    return readSet.value();
  }

  public double meanWriteSet() {
    return writeSet.value();
  }

  /** The most frequent first, each with the lines that reached it most. */
  public List<Snapshot.Conflict> conflicts() {
    List<Snapshot.Conflict> top = new ArrayList<>();
    for (String location : mostFrequent(conflicts, MOST_CONFLICTS)) {
      List<String> lines = mostFrequent(conflictLines.getOrDefault(location, Map.of()), MOST_LINES);
      top.add(
          new Snapshot.Conflict(
              lines.isEmpty() ? location : location + " at " + String.join(" and ", lines),
              conflicts.getOrDefault(location, 0L)));
    }
    return top;
  }

  private PackedHistogram histogram() {
    if (latencies == null) {
      latencies = new PackedHistogram(SIGNIFICANT_DIGITS);
    }
    return latencies;
  }

  private Map<String, Long> linesOf(String location) {
    return conflictLines.computeIfAbsent(location, key -> new HashMap<>());
  }

  private static void addCounts(Map<String, Long> from, Map<String, Long> to) {
    from.forEach((key, count) -> to.merge(key, count, Long::sum));
  }

  private static List<String> mostFrequent(Map<String, Long> counts, int most) {
    return counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static void addSize(Mean mean, int size, int weight) {
    if (size != Sample.UNKNOWN) {
      mean.add(size, Math.max(1, weight));
    }
  }
}
