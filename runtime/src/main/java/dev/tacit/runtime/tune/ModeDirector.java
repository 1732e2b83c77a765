package dev.tacit.runtime.tune;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.tune.limit.Window;
import dev.tacit.runtime.tune.mode.Features;
import dev.tacit.runtime.tune.mode.ModeChooser;
import dev.tacit.runtime.tune.mode.Model;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Steers the sites whose mode is {@code auto}. A site's mode affects the others, so a mode is
 * judged by the throughput of all, and only one site is on trial at a time.
 */
final class ModeDirector {
  /**
   * The mode of a site with less than this share of the time in transactions cannot be measured.
   */
  private static final double LEAST_SHARE = 0.03;

  /** With less than this share of the time speculating, a higher limit has little to show. */
  private static final double DRAFT_BELOW_SHARE = 0.2;

  /** Windows are joined until they have this many commits, or last this long. */
  private static final int FEWEST_COMMITS = 16;

  private static final long LONGEST_NANOS = 1_000_000_000;

  private final Map<Site, ModeChooser> choosers = new HashMap<>();
  private @Nullable Model model;
  private boolean hardware;
  private @Nullable Site onTrial;

  /** Runs speculatively against its chooser's advice, so that a limit above 1 means something. */
  private @Nullable Site drafted;

  // The windows that have been joined so far.
  private final Map<SiteTrack, Double> busyNanos = new LinkedHashMap<>();
  private long nanos;
  private long commits;

  boolean hasTrial() {
    return onTrial != null;
  }

  void forget(Site site) {
    choosers.remove(site);
  }

  /**
   * Takes in a window, and steers the sites for the next, under the limit that is now in force.
   *
   * @param calm whether nothing else has changed or is on trial
   * @param searching whether the policy picks its limit by measuring
   */
  void observe(
      List<SiteTrack> active, int threads, Window window, boolean calm, boolean searching) {
    startAfreshIfSettingsChanged();
    active.forEach(track -> busyNanos.merge(track, track.busyNanos(), Double::sum));
    nanos += window.nanos();
    commits += window.commits();
    boolean measurable = calm && (window.limit() > 1 || hardware);
    if (measurable && commits < FEWEST_COMMITS && nanos < LONGEST_NANOS) {
      return;
    }
    Site wasOnTrial = onTrial;
    Site wasDrafted = drafted;
    choose(threads, measurable && commits > 0, searching);
    if (!busyNanos.isEmpty() || Gate.limit() == 1) {
      drafted = searching && Gate.limit() > 1 ? draft() : null;
    }
    busyNanos.keySet().forEach(track -> steer(track.site));
    steer(wasOnTrial);
    steer(wasDrafted);
    busyNanos.clear();
    nanos = 0;
    commits = 0;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing whole models in each window would be a waste.
  private void startAfreshIfSettingsChanged() {
    if (model != Control.model() || hardware != Sites.isHardwareAvailable()) {
      model = Control.model();
      hardware = Sites.isHardwareAvailable();
      choosers.keySet().forEach(site -> site.steer(SiteMode.AUTO));
      choosers.clear();
      onTrial = null;
    }
  }

  private void choose(int threads, boolean measurable, boolean searching) {
    double allBusy = 0;
    for (double busy : busyNanos.values()) {
      allBusy += busy;
    }
    Site tried = onTrial;
    onTrial = null;
    for (Map.Entry<SiteTrack, Double> entry : busyNanos.entrySet()) {
      SiteTrack track = entry.getKey();
      Site site = track.site;
      if (site.mode() != SiteMode.AUTO || !track.isProbed()) {
        continue;
      }
      Features features = track.transactionFeatures(threads);
      ModeChooser chooser =
          choosers.computeIfAbsent(
              site, unused -> new ModeChooser(Control.model(), hardware, features));
      double share = entry.getValue() / allBusy;
      // For a site that is nearly all there is, the policy's trials of a limit of 1 ask the same.
      boolean matters = share >= LEAST_SHARE && (share < 1 - LEAST_SHARE || !searching || hardware);
      boolean settled = chooser.mode() == Mode.SERIAL && !hardware && track.isTinyWriter();
      boolean itsTurn = tried == null ? onTrial == null && matters && !settled : tried == site;
      if (measurable && itsTurn && site != drafted && !track.hasEffects()) {
        chooser.observe(features, (double) nanos / commits);
      } else {
        chooser.follow(features);
      }
      if (chooser.running() != chooser.mode()) {
        onTrial = site;
      }
    }
    ModeChooser interrupted = tried == onTrial ? null : choosers.get(tried);
    if (interrupted != null) {
      interrupted.endTrial();
    }
  }

  /** The busiest site that runs in place, if too little would speculate without it. */
  private @Nullable Site draft() {
    Site busiest = null;
    double most = -1;
    double allBusy = 0;
    double overlapping = 0;
    for (Map.Entry<SiteTrack, Double> entry : busyNanos.entrySet()) {
      Site site = entry.getKey().site;
      ModeChooser chooser = choosers.get(site);
      allBusy += entry.getValue();
      if (!entry.getKey().canOverlap()) {
        continue;
      }
      if (chooser == null || chooser.mode() != Mode.SERIAL || site == onTrial) {
        overlapping += entry.getValue();
      } else if (entry.getValue() > most) {
        most = entry.getValue();
        busiest = site;
      }
    }
    return overlapping > DRAFT_BELOW_SHARE * allBusy ? null : busiest;
  }

  private void steer(@Nullable Site site) {
    ModeChooser chooser = choosers.get(site);
    if (site == null || chooser == null) {
      return;
    }
    if (site == drafted) {
      site.steer(SiteMode.STM);
      site.explain(
          SiteMode.STM, chooser.reason() + "; but the scheduler wants it to overlap, so STM");
    } else {
      site.steer(translate(chooser.running()));
      site.explain(translate(chooser.mode()), chooser.reason());
    }
  }

  private static SiteMode translate(Mode mode) {
    return switch (mode) {
      case AUTO -> SiteMode.AUTO;
      case STM -> SiteMode.STM;
      case HTM -> SiteMode.HTM;
      case SERIAL -> SiteMode.SERIAL;
    };
  }
}
