package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.sample.Sample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Asks for probes, the longest overdue first, within a share of the time. */
final class Probes {
  private static final double SHARE = 0.004;
  private static final double MOST_SAVED_NANOS = 5e6;
  private static final int MOST_A_WINDOW = 4;

  /** Even interpreted, a probe is not this many times slower. More is linking, and paid once. */
  private static final double SLOWEST = 100;

  /** A new site is slow whatever runs it, and a debt from that would stop all probes for long. */
  private static final double MOST_COLD_NANOS = 500_000;

  private double balanceNanos = MOST_SAVED_NANOS;

  void charge(Sample probe, SiteTrack track) {
    double most = track.isCold() ? MOST_COLD_NANOS : SLOWEST * track.runNanos();
    balanceNanos -= Math.min((double) probe.runNanos(), most);
  }

  void request(List<SiteTrack> active, long window, long windowNanos) {
    balanceNanos = Math.min(MOST_SAVED_NANOS, balanceNanos + SHARE * windowNanos);
    List<SiteTrack> due = new ArrayList<>();
    for (SiteTrack track : active) {
      if (track.canBeProbed() && (balanceNanos > 0 || track.probeWindow == 0)) {
        due.add(track);
      }
    }
    due.sort(Comparator.comparingLong(track -> track.probeWindow));
    for (SiteTrack track : due.subList(0, Math.min(due.size(), MOST_A_WINDOW))) {
      track.probeWindow = window;
      track.site.requestProbe();
    }
  }
}
