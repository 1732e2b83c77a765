package dev.tacit.runtime.tune.measure;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sync.Gate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Adds up one window's samples in the form that policies take. */
public final class WindowTally {
  /** Cold twins that take less than this share of the time hardly spoil a window. */
  private static final double COLD_SHARE = 0.1;

  private final Map<Integer, State> states = new TreeMap<>();
  private final Mean between = new Mean();

  public void add(Sample sample) {
    if (sample.betweenNanos() >= 0) {
      between.add((double) sample.betweenNanos());
    }
    if (sample.weight() == 0 || !sample.committed() || sample.slept()) {
      return;
    }

    State state = states.computeIfAbsent(sample.running(), running -> new State());
    double weight = sample.weight();
    state.samples++;
    state.commits += weight * sample.iterations();
    state.commitNanos += weight * sample.runNanos();
    state.aborts += weight * sample.aborts() * sample.iterations();
    state.abortNanos += weight * sample.wastedNanos();
  }

  /** Ends the window. */
  public Window take(long nanos, int limit, int cores, int threads, List<SiteTrack> active) {
    long commits = 0;
    long aborts = 0;
    double busy = 0;
    for (SiteTrack track : active) {
      busy += track.busyNanos();
    }
    // Timing slows a tiny transaction severalfold, but all sites together must fit the window.
    double room = (double) nanos * Math.min(limit, Math.max(1, threads));
    double scale = busy > room ? room / busy : 1;
    Mean length = new Mean();
    Mean writes = new Mean();
    double cold = 0;
    for (SiteTrack track : active) {
      // In iterations, so that a loop's new batch size does not look like a new workload.
      commits += track.recent().commits();
      aborts += track.recent().aborts() * track.batchSize();
      length.add(track.canOverlap() ? track.lengthNanos(scale) : 0, track.busyNanos());
      writes.add(track.canOverlap() ? track.writeShare() : 1, (double) track.recent().commits());
      cold += track.isWarmingUp() ? track.busyNanos() : 0;
    }
    List<StateSample> samples = new ArrayList<>();
    // An open gate counts nobody, so a transaction is taken to meet the usual share of the others.
    int usual =
        (int)
            Math.round(
                1 + Math.max(0, threads - 1) * Math.min(1, busy / nanos / Math.max(1, threads)));
    boolean open = Gate.limit() >= Gate.OPEN;
    states.forEach((running, state) -> samples.add(state.toSample(open ? usual : running)));
    states.clear();
    Work work =
        new Work(length.value(), writes.value(), scale * busy / nanos, cold > COLD_SHARE * busy);
    return new Window(nanos, limit, cores, threads, commits, aborts, samples, between.take(), work);
  }

  private static final class State {
    int samples;
    double commits;
    double commitNanos;
    double aborts;
    double abortNanos;

    /** Policies trust a count as evidence, so the weighted totals are scaled to the true one. */
    StateSample toSample(int running) {
      double scale = samples / commits;
      long scaledAborts = Math.round(aborts * scale);
      return new StateSample(
          running,
          samples,
          Math.round(commitNanos * scale),
          scaledAborts,
          scaledAborts == 0 ? 0 : Math.round(abortNanos / aborts * scaledAborts));
    }
  }
}
