package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.measure.Features;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;

/**
 * Follows one site from {@link Phase} to phase. The model picks the first mode of each. Phases are
 * remembered, so that a return to one does not repeat a choice that was reversed. Phases too short
 * to be worth following are not followed.
 */
final class ModeChooser {
  private static final int REMEMBERED_PHASES = 8;
  private static final int LEAST_PATIENCE = 2;
  private static final int MOST_PATIENCE = 64;

  /** A phase was worth following if it lasted this many times the wait to confirm it. */
  private static final int WORTHWHILE = 4;

  private final Function<Features, Decision<Mode>> model;
  private final Arbiter arbiter;

  /** The most recent first. */
  private final Deque<Phase> phases = new ArrayDeque<>();

  private long windowsInPhase;
  private int windowsOutside;
  private int patience = LEAST_PATIENCE;

  ModeChooser(Function<Features, Decision<Mode>> model, Arbiter arbiter, Features features) {
    this.model = model;
    this.arbiter = arbiter;
    recall(features);
  }

  Phase phase() {
    return phases.getFirst();
  }

  /** Takes in a window's features, which must not depend on the mode that it ran in. */
  void follow(Features features) {
    if (phase().covers(features)) {
      windowsOutside = 0;
      windowsInPhase++;
    } else if (++windowsOutside >= patience) {
      changePhase(features);
    }
  }

  /** Whether the last window was unlike its phase, so that its speed says nothing about that. */
  boolean isOutsidePhase() {
    return windowsOutside > 0;
  }

  void discharge() {
    phases.forEach(Phase::discharge);
  }

  private void changePhase(Features features) {
    if (windowsInPhase < (long) WORTHWHILE * patience) {
      patience = Math.min(MOST_PATIENCE, patience * 2);
    } else if (windowsInPhase >= 4L * WORTHWHILE * patience) {
      patience = Math.max(LEAST_PATIENCE, patience / 2);
    }
    windowsInPhase = 0;
    windowsOutside = 0;
    phase().abandonTrial();
    recall(features);
  }

  private void recall(Features features) {
    Phase found =
        phases.stream()
            .filter(known -> known.covers(features))
            .findFirst()
            .orElseGet(() -> new Phase(features, model.apply(features), arbiter));
    phases.remove(found);
    phases.addFirst(found);
    if (phases.size() > REMEMBERED_PHASES) {
      phases.removeLast();
    }
  }
}
