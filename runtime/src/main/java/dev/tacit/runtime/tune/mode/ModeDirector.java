package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.SiteTrack;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steers the sites whose mode is {@code auto}. */
public final class ModeDirector {
  /**
   * The mode of a site with less than this share of the time in transactions cannot be measured.
   */
  private static final double LEAST_SHARE = 0.1;

  private static final double NEARLY_ALL = 0.97;

  /** With less than this share of the time overlapping, a higher limit has little to show. */
  private static final double DRAFT_BELOW_SHARE = 0.2;

  /** A site's share of the time is that of about so many commits, or of two windows. */
  private static final double COMMITS_REMEMBERED = 32;

  private static final double FORGOTTEN_SHARE = 0.001;

  /** A read log pays only if the other cores together could overlap this much of a transaction. */
  private static final double LEAST_LOGGED_OVERLAP_NANOS = 3_000;

  private static final double FEW_ABORTS = 0.1;

  /** Any write ends an optimistic attempt, so a site that lasts for more of them has no chance. */
  private static final double MOST_WRITES_DURING_ATTEMPT = 3;

  private final Arbiter arbiter;
  private final TwinMaker twins;
  private final Model model;
  private final boolean hardware;
  private final Map<SiteTrack, ModeChooser> choosers = new HashMap<>();

  /** The sites that have run lately, with the time that they took. */
  private final Map<SiteTrack, Double> busyNanos = new LinkedHashMap<>();

  private double allBusyNanos;
  private boolean drafting;

  /** Flips each time that a higher limit has lost, so that the next tries the other engine. */
  private boolean secondOpinion;

  public ModeDirector(Arbiter arbiter, TwinMaker twins, Model model, boolean hardware) {
    this.arbiter = arbiter;
    this.twins = twins;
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
      if (track.site().mode() == SiteMode.AUTO && track.hasFeatures()) {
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
        chooser.phase().observe(interval, cold, () -> rivals(track, interval, searching));
      }
    }
  }

  /** Makes enough sites overlap for a limit above 1 to mean something, whatever the tree says. */
  public void draft(Window window) {
    drafting = true;
    SiteTrack busiest = null;
    SiteTrack busiestAlone = null;
    double overlapping = 0;
    for (SiteTrack track : busyNanos.keySet()) {
      if (!track.canOverlap()) {
        continue;
      }
      if (modeOf(track) == Mode.SERIAL && track.writeShare() < Work.MOSTLY_READING) {
        draft(track, Mode.OPTIMISTIC);
      }
      busiest = busier(busiest, track);
      if (modeOf(track) != Mode.SERIAL) {
        overlapping += shareOf(track);
      } else if (!track.isTinyWriter()) {
        busiestAlone = busier(busiestAlone, track);
      }
    }
    if (secondOpinion && busiest != null) {
      boolean logged = modeOf(busiest) != Mode.STM && repaysReadLog(busiest, window);
      if (logged || (modeOf(busiest) == Mode.STM && mayOutrunWriters(busiest, window))) {
        draft(busiest, logged ? Mode.STM : Mode.OPTIMISTIC);
      }
    }
    if (busiestAlone != null && overlapping <= DRAFT_BELOW_SHARE) {
      draft(busiestAlone, Mode.OPTIMISTIC);
    }
  }

  private void draft(SiteTrack track, Mode mode) {
    ModeChooser chooser = choosers.get(track);
    if (chooser != null && chooser.phase().mode() != Mode.HTM) {
      chooser.phase().draft(mode);
    }
  }

  /** Gives the drafted sites their own modes back. */
  public void discharge() {
    if (drafting) {
      drafting = false;
      secondOpinion = !secondOpinion;
      choosers.values().forEach(ModeChooser::discharge);
    }
  }

  /**
   * Sets the modes for the next window. A site stays in place until the twins of its mode are made.
   *
   * @param overlapping whether the limit is above 1
   * @param mayOverlap whether it may soon be
   */
  public void steer(boolean overlapping, boolean mayOverlap) {
    for (SiteTrack track : List.copyOf(busyNanos.keySet())) {
      ModeChooser chooser = choosers.get(track);
      boolean forgotten = !(shareOf(track) > FORGOTTEN_SHARE);
      if (chooser != null) {
        Phase phase = chooser.phase();
        if (forgotten) {
          phase.abandonTrial();
        }
        track.site().explain(translate(phase.mode()), phase.reason());
      }
      if (track.site().mode() == SiteMode.AUTO) {
        SiteMode wanted = translate(chooser == null ? Mode.OPTIMISTIC : chooser.phase().running());
        boolean ready = isReady(track, wanted, (overlapping || mayOverlap) && track.canOverlap());
        track.site().steer(ready ? wanted : SiteMode.SERIAL);
        track.setAwaitingTwins(!ready && overlapping && track.canOverlap());
      }
      if (forgotten) {
        busyNanos.remove(track);
      }
    }
  }

  private boolean isReady(SiteTrack track, SiteMode mode, boolean order) {
    // Hardware runs the twins that are for running in place.
    return mode == SiteMode.HTM || track.hasRunIn(mode) || twins.isReady(track.site(), mode, order);
  }

  private Decision<Mode> predict(Features features) {
    return model.chooseMode(features, hardware);
  }

  private List<Mode> rivals(SiteTrack track, Window interval, boolean searching) {
    double share = shareOf(track);
    if (share < LEAST_SHARE || track.hasEffects() || interval.work().cold()) {
      return List.of();
    }
    List<Mode> modes = new ArrayList<>();
    if (hardware) {
      modes.add(Mode.HTM);
    }
    if (!track.isTinyWriter() && mayOutrunWriters(track, interval)) {
      modes.add(Mode.OPTIMISTIC);
    }
    if (repaysReadLog(track, interval)) {
      modes.add(Mode.STM);
    }
    // For a site that is nearly all there is, the policy's trials of a limit of 1 ask the same.
    boolean askedAnyway = searching && share >= NEARLY_ALL;
    if (hardware || (!askedAnyway && track.writeShare() >= Work.MOSTLY_READING)) {
      modes.add(Mode.SERIAL);
    }
    return modes;
  }

  private static boolean mayOutrunWriters(SiteTrack track, Window window) {
    double writesPerNano = window.throughput() / 1e9 * window.work().writeShare();
    return !(writesPerNano * track.runNanos() / track.batchSize() > MOST_WRITES_DURING_ATTEMPT);
  }

  /** A reader gains by a log only if other commits keep ending its optimistic attempts. */
  private static boolean repaysReadLog(SiteTrack track, Window window) {
    boolean disturbed =
        window.limit() == 1 ? window.work().writeShare() > 0 : track.abortShare() > FEW_ABORTS;
    return (disturbed || track.writeShare() >= Work.MOSTLY_READING)
        && track.runNanos() * (window.ceiling() - 1) >= LEAST_LOGGED_OVERLAP_NANOS;
  }

  /** A site that has no chooser yet runs optimistically, and one that asks for a mode gets it. */
  private Mode modeOf(SiteTrack track) {
    ModeChooser chooser = choosers.get(track);
    return chooser == null ? Mode.OPTIMISTIC : chooser.phase().mode();
  }

  private static SiteMode translate(Mode mode) {
    return SiteMode.valueOf(mode.name());
  }

  private SiteTrack busier(@Nullable SiteTrack one, SiteTrack other) {
    return one != null && shareOf(one) >= shareOf(other) ? one : other;
  }

  private double shareOf(SiteTrack track) {
    return busyNanos.getOrDefault(track, 0.0) / allBusyNanos;
  }
}
