package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Chooses one site's mode. It has no clock and no lock: one thread at a time runs the site in
 * {@link #running()} for a window of its own choosing, and reports that window to {@link #observe}.
 *
 * <p>The model picks the first mode of each {@link Phase}. Within a phase the other modes get short
 * trials, ever more rarely, and a clear winner takes over. Phases are remembered, so that a return
 * to one does not repeat a choice that was reversed. Phases too short to be worth following are not
 * followed.
 */
public final class ModeChooser {
  private static final int REMEMBERED_PHASES = 8;
  private static final int LEAST_PATIENCE = 2;
  private static final int MOST_PATIENCE = 64;

  /** A phase was worth following if it lasted this many times the wait to confirm it. */
  private static final int WORTHWHILE = 4;

  private final Model model;
  private final boolean htmAvailable;

  /** The most recent first. */
  private final Deque<Phase> phases = new ArrayDeque<>();

  private Phase phase;
  private long windowsInPhase;
  private int windowsOutside;
  private int patience = LEAST_PATIENCE;

  /** Starts in the mode that the model picks for these features. */
  public ModeChooser(Model model, boolean htmAvailable, Features features) {
    this.model = model;
    this.htmAvailable = htmAvailable;
    this.phase = recall(features);
  }

  /** The mode that has been chosen: the one to show. */
  public Mode mode() {
    return phase.holder();
  }

  /** The mode for the next window. It differs from {@link #mode()} during a trial. */
  public Mode running() {
    return phase.running();
  }

  /** The path through the trees, and the measurement that overruled them if one did. */
  public String reason() {
    return phase.reason();
  }

  /**
   * Takes one window that ran in {@link #running()}, and returns the mode for the next.
   *
   * @param features must not depend on the mode, or each trial would look like a new phase
   * @param nanosPerCommit with waiting and aborted attempts. Unless it is positive and finite, the
   *     window is ignored.
   */
  public Mode observe(Features features, double nanosPerCommit) {
    if (!Measurement.isCost(nanosPerCommit)) {
      return running();
    }
    if (track(features)) {
      phase.observe(nanosPerCommit);
    }
    return running();
  }

  /** Takes a window whose cost says nothing about this site's mode. It spoils a measurement. */
  public void follow(Features features) {
    track(features);
    phase.endTrial();
  }

  /** Gives up the trial that is under way, if any. */
  public void endTrial() {
    phase.endTrial();
  }

  /** Returns whether the window belongs to the phase that it ran in. */
  private boolean track(Features features) {
    if (phase.covers(features)) {
      windowsOutside = 0;
      windowsInPhase++;
      return true;
    }
    if (++windowsOutside >= patience) {
      changePhase(features);
    }
    return false;
  }

  private void changePhase(Features features) {
    if (windowsInPhase < (long) WORTHWHILE * patience) {
      patience = Math.min(MOST_PATIENCE, patience * 2);
    } else if (windowsInPhase >= 4L * WORTHWHILE * patience) {
      patience = Math.max(LEAST_PATIENCE, patience / 2);
    }
    windowsInPhase = 0;
    windowsOutside = 0;
    phase.endTrial();
    phase = recall(features);
  }

  private Phase recall(Features features) {
    Phase found =
        phases.stream()
            .filter(known -> known.covers(features))
            .findFirst()
            .orElseGet(() -> predict(features));
    phases.remove(found);
    phases.addFirst(found);
    if (phases.size() > REMEMBERED_PHASES) {
      phases.removeLast();
    }
    return found;
  }

  private Phase predict(Features features) {
    List<Mode> modes =
        htmAvailable ? List.of(Mode.HTM, Mode.STM, Mode.SERIAL) : List.of(Mode.STM, Mode.SERIAL);
    return new Phase(features, model.chooseMode(features, htmAvailable), modes);
  }
}
