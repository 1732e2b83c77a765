package dev.tacit.runtime.tune.mode;

import org.jspecify.annotations.Nullable;

/**
 * Corrects the number of iterations that one loop puts in a transaction. It has no clock and no
 * lock: one thread at a time runs batches of {@link #running()} iterations for a window, and
 * reports that window to {@link #observe}.
 *
 * <p>It is a pattern search on a logarithmic scale: multiply or divide by a step while that pays,
 * then refine the step. The best size is measured anew before each probe, since one lucky window
 * would otherwise never be beaten. After a rest the search starts again.
 */
public final class BatchSizer {
  private static final double WIDEST_STEP = 16;
  private static final double NARROWEST_STEP = 1.15;
  private static final double MARGIN = 0.02;

  /** Two sizes whose costs are within this factor may lie on one plateau. */
  private static final double LEVEL = 1.25;

  /** A probe that is off the plateau for this many windows in a row need not be finished. */
  private static final int HOPELESS_WINDOWS = 2;

  private final int limit;
  private final Rest rest = new Rest();

  private int best;
  private int running;
  private double step = WIDEST_STEP;
  private boolean upward = true;
  private boolean otherWayFailed;
  private boolean settled;
  private int badWindows;
  private Measurement current = new Measurement();

  /** The best size's measurement while another is probed. */
  private @Nullable Measurement baseline;

  /**
   * Starts at the predicted size.
   *
   * @param limit the most iterations that a batch may ever hold; at least 1
   */
  public BatchSizer(int predicted, int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("the batch limit must be at least 1, not " + limit);
    }
    this.limit = limit;
    this.best = Math.max(1, Math.min(predicted, limit));
    this.running = best;
  }

  /** The best size so far: the one to show, and to put in a profile. */
  public int best() {
    return best;
  }

  /** Tells whether a search has run to its end, so that {@link #best()} is a measured size. */
  public boolean hasSettled() {
    return settled;
  }

  /** The size for the next window. It differs from {@link #best()} during a probe. */
  public int running() {
    return running;
  }

  /**
   * Takes one window that ran at {@link #running()}, and returns the size for the next.
   *
   * @param nanosPerIteration with waiting and aborted attempts. Unless it is positive and finite,
   *     the window is ignored.
   */
  public int observe(double nanosPerIteration) {
    if (!Measurement.isCost(nanosPerIteration) || rest.absorbs(nanosPerIteration)) {
      return running;
    }
    boolean bad = baseline != null && nanosPerIteration > LEVEL * baseline.median();
    badWindows = bad ? badWindows + 1 : 0;
    if (baseline != null && badWindows >= HOPELESS_WINDOWS) {
      turn(baseline);
      endProbe();
    } else if (!current.add(nanosPerIteration)) {
      return running;
    } else if (baseline == null) {
      probe(current);
    } else {
      judge(baseline, current);
    }
    current = new Measurement();
    return running;
  }

  private void probe(Measurement ofBest) {
    while (neighbour() == best) {
      if (!turn(ofBest)) {
        return;
      }
    }
    baseline = ofBest;
    running = neighbour();
  }

  private void judge(Measurement ofBest, Measurement probed) {
    if (probed.beats(ofBest, MARGIN)) {
      best = running;
      // Small steps need not look back. A wide one may have crossed a plateau by luck.
      otherWayFailed = step < WIDEST_STEP;
    } else if (isOnPlateau(ofBest, probed)) {
      running = Math.max(1, running / 4);
      return;
    } else {
      turn(ofBest);
    }
    endProbe();
  }

  private void endProbe() {
    badWindows = 0;
    baseline = null;
    running = best;
  }

  /** Sizes at which every batch aborts all cost the same, and the way out is further down. */
  private boolean isOnPlateau(Measurement ofBest, Measurement probed) {
    return step == WIDEST_STEP
        && !upward
        && running > 1
        && probed.median() < LEVEL * ofBest.median();
  }

  private int neighbour() {
    return (int) Math.max(1, Math.min(limit, Math.round(upward ? best * step : best / step)));
  }

  /** Gives up the present direction, and returns whether the search goes on. */
  private boolean turn(Measurement ofBest) {
    upward = !upward;
    otherWayFailed = !otherWayFailed;
    if (otherWayFailed) {
      return true;
    }
    step = Math.sqrt(step);
    if (step >= NARROWEST_STEP) {
      return true;
    }
    step = WIDEST_STEP;
    settled = true;
    // A search takes some eighty windows, so the rests must grow faster than a mode trial's.
    rest.begin(ofBest.median(), 16);
    return false;
  }
}
