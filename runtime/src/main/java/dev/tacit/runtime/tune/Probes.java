package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.measure.SiteTrack;
import dev.tacit.runtime.tune.mode.TwinMaker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Asks for probes, the longest overdue first, within a share of the time. */
final class Probes {
  private static final double SHARE = 0.004;
  private static final double MOST_SAVED_NANOS = 5e6;
  private static final int MOST_A_WINDOW = 4;

  /** Even interpreted, a probe is not this many times slower. More is linking, and paid once. */
  private static final double SLOWEST = 100;

  /** A new site is slow whatever runs it, and a debt from that would stop all probes for long. */
  private static final double MOST_COLD_NANOS = 500_000;

  /** A site that has run less than this is not worth another set of twins. */
  private static final int COMMITS_BEFORE_PROBE = 16;

  /** The number of the window in which a probe of each site was last asked for. */
  private final Map<SiteTrack, Long> asked = new HashMap<>();

  private final TwinMaker twins;

  private double balanceNanos = MOST_SAVED_NANOS;

  Probes(TwinMaker twins) {
    this.twins = twins;
  }

  void charge(Sample probe, SiteTrack track) {
    double most = track.isCold() ? MOST_COLD_NANOS : SLOWEST * track.runNanos();
    balanceNanos -= Math.min((double) probe.runNanos(), most);
  }

  void request(List<SiteTrack> active, long window, long windowNanos) {
    balanceNanos = Math.min(MOST_SAVED_NANOS, balanceNanos + SHARE * windowNanos);
    List<SiteTrack> due = new ArrayList<>();
    for (SiteTrack track : active) {
      if (canBeProbed(track)
          && (balanceNanos > 0 || !asked.containsKey(track))
          && twins.isReadyToProbe(track.site())) {
        due.add(track);
      }
    }
    due.sort(Comparator.comparingLong(track -> asked.getOrDefault(track, 0L)));
    for (SiteTrack track : due.subList(0, Math.min(due.size(), MOST_A_WINDOW))) {
      asked.put(track, window);
      track.site().requestProbe();
    }
  }

  void forget(SiteTrack track) {
    asked.remove(track);
  }

  /** A probe cannot get past an outside effect. */
  private static boolean canBeProbed(SiteTrack track) {
    // A probe runs alone, and a site that asks for STM is promised that its writes block no one.
    boolean mayRunAlone =
        Control.probesEverySite
            || (track.site().mode() != SiteMode.STM && !track.isTooLongToProbe());
    return mayRunAlone && track.commits() >= COMMITS_BEFORE_PROBE && !track.hasEffects();
  }
}
