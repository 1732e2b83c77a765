package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.SiteTrack;
import dev.tacit.runtime.tune.measure.Window;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Steers the sites whose mode is {@code auto}. */
public final class ModeDirector {
  /**
   * The mode of a site with less than this share of the time in transactions cannot be measured.
   */
  private static final double LEAST_SHARE = 0.03;

  /** With less than this share of the time overlapping, a higher limit has little to show. */
  private static final double DRAFT_BELOW_SHARE = 0.2;

  /** A site's share of the time is that of about so many commits, or of two windows. */
  private static final double COMMITS_REMEMBERED = 32;

  private static final double FORGOTTEN_SHARE = 0.001;

  private final Arbiter arbiter;
  private final Model model;
  private final boolean hardware;
  private final Map<SiteTrack, ModeChooser> choosers = new HashMap<>();

  /** The sites that have run lately, with the time that they took. */
  private final Map<SiteTrack, Double> busyNanos = new LinkedHashMap<>();

  private double allBusyNanos;
  private boolean drafting;

  public ModeDirector(Arbiter arbiter, Model model, boolean hardware) {
    this.arbiter = arbiter;
    this.model = model;
    this.hardware = hardware;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing whole models in each window would be a waste.
  public boolean uses(Model other, boolean otherHardware) {
    return model == other && hardware == otherHardware;
  }

  public void forget(SiteTrack track) {
    choosers.remove(track);
    busyNanos.remove(track);
  }

  /** Takes in which sites ran in a window, and what they were like. */
  public void follow(List<SiteTrack> active, Window window, int threads) {
    double kept = Math.max(0.5, 1 - window.commits() / COMMITS_REMEMBERED);
    busyNanos.replaceAll((track, nanos) -> kept * nanos);
    allBusyNanos *= kept;
    for (SiteTrack track : active) {
      busyNanos.merge(track, track.busyNanos(), Double::sum);
      allBusyNanos += track.busyNanos();
      if (track.site().mode() == SiteMode.AUTO && track.isProbed()) {
        Features features = track.transactionFeatures(threads);
        choosers
            .computeIfAbsent(track, first -> new ModeChooser(this::predict, arbiter, features))
            .follow(features);
      }
    }
  }

  /**
   * Takes in an interval, for the sites' trials.
   *
   * @param searching whether the policy picks its limit by measuring
   */
  public void observe(Window interval, boolean searching) {
    for (SiteTrack track : busyNanos.keySet()) {
      ModeChooser chooser = choosers.get(track);
      if (chooser != null && !chooser.isOutsidePhase() && (interval.limit() > 1 || hardware)) {
        boolean cold = track.isWarmingUp() && !interval.isHopeless();
        chooser.phase().observe(interval, cold, () -> rivals(track, searching));
      }
    }
  }

  /** Makes enough sites overlap for a limit above 1 to mean something, whatever the tree says. */
  public void draft() {
    drafting = true;
    Phase busiest = null;
    double most = 0;
    double overlapping = 0;
    for (SiteTrack track : busyNanos.keySet()) {
      ModeChooser chooser = choosers.get(track);
      double share = track.canOverlap() ? shareOf(track) : 0;
      if (chooser == null || chooser.phase().mode() != Mode.SERIAL) {
        overlapping += share;
      } else if (share > most) {
        most = share;
        busiest = chooser.phase();
      }
    }
    if (busiest != null && overlapping <= DRAFT_BELOW_SHARE) {
      busiest.draft(Mode.STM);
    }
  }

  /** Gives the drafted sites their own modes back. */
  public void discharge() {
    if (drafting) {
      drafting = false;
      choosers.values().forEach(ModeChooser::discharge);
    }
  }

  /** Sets the modes for the next window. */
  public void steer() {
    for (SiteTrack track : List.copyOf(busyNanos.keySet())) {
      ModeChooser chooser = choosers.get(track);
      boolean forgotten = !(shareOf(track) > FORGOTTEN_SHARE);
      if (chooser != null) {
        Phase phase = chooser.phase();
        if (forgotten) {
          phase.abandonTrial();
        }
        track.site().steer(SiteMode.valueOf(phase.running().name()));
        track.site().explain(SiteMode.valueOf(phase.mode().name()), phase.reason());
      }
      if (forgotten) {
        busyNanos.remove(track);
      }
    }
  }

  private Decision<Mode> predict(Features features) {
    return model.chooseMode(features, hardware);
  }

  private List<Mode> rivals(SiteTrack track, boolean searching) {
    double share = shareOf(track);
    if (share < LEAST_SHARE || track.hasEffects()) {
      return List.of();
    }
    List<Mode> modes = new ArrayList<>();
    if (hardware) {
      modes.add(Mode.HTM);
    }
    if (!track.isTinyWriter()) {
      modes.add(Mode.STM);
    }
    // For a site that is nearly all there is, the policy's trials of a limit of 1 ask the same.
    if (share < 1 - LEAST_SHARE || !searching || hardware) {
      modes.add(Mode.SERIAL);
    }
    return modes;
  }

  private double shareOf(SiteTrack track) {
    return busyNanos.getOrDefault(track, 0.0) / allBusyNanos;
  }
}
