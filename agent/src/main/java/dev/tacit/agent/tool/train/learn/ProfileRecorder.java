package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.tune.SampleListener;
import dev.tacit.runtime.tune.SchedulerWindow;
import dev.tacit.runtime.tune.batch.LoopTuner;
import dev.tacit.runtime.tune.measure.SiteWindow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Gathers the controller's windows into the rows of a profile.
 *
 * <p>Sampled latencies alone would misjudge the modes: reading the clock costs as much as a tiny
 * transaction, and the rare long waits that make up most of a busy lock's cost are mostly missed.
 * So they only decide how each window's thread time is shared among the sites.
 */
final class ProfileRecorder implements SampleListener {
  private static final int REMEMBERED_SAMPLES = 32;

  private record Key(String site, Mode mode, int threads) {}

  private final Map<Key, RowTally> tallies = new HashMap<>();
  private final List<SiteWindow> pending = new ArrayList<>();

  /** Each site's latest latencies, for rows that have too few windows to go by. */
  private final Map<String, DescriptiveStatistics> latencies = new HashMap<>();

  @Override
  public synchronized void sampled(Sample sample) {
    if (sample.committed() && sample.weight() > 0) {
      latenciesOf(sample.site().name())
          .addValue((double) sample.latencyNanos() / sample.iterations());
    }
  }

  @Override
  public synchronized void siteWindow(SiteWindow window) {
    pending.add(window);
  }

  @Override
  public synchronized void window(SchedulerWindow ended) {
    double allNanos = 0;
    for (SiteWindow window : pending) {
      allNanos += sampledNanos(window);
    }
    for (SiteWindow window : pending) {
      int threads = (int) Math.round(window.features().threads());
      double share = sampledNanos(window) / allNanos;
      LoopTuner tuner = LoopTuner.find(window.site());
      tallies
          .computeIfAbsent(
              new Key(window.site().name(), Mode.valueOf(window.mode().name()), threads),
              key -> new RowTally())
          .add(
              window,
              share * threads * (double) window.nanos() / (double) window.counts().commits(),
              tuner == null ? 0 : tuner.measuredBest(window.mode()));
    }
    pending.clear();
  }

  synchronized List<ProfileRow> rows() {
    List<ProfileRow> rows = new ArrayList<>();
    tallies.forEach(
        (key, tally) ->
            rows.add(tally.toRow(key.site, key.mode, latenciesOf(key.site).getPercentile(50))));
    return rows;
  }

  private DescriptiveStatistics latenciesOf(String site) {
    return latencies.computeIfAbsent(site, name -> new DescriptiveStatistics(REMEMBERED_SAMPLES));
  }

  private static double sampledNanos(SiteWindow window) {
    double latency = window.meanLatencyNanos();
    return Double.isNaN(latency) ? 0 : latency * (double) window.counts().commits();
  }
}
