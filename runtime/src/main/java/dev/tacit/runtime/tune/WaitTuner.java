package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.sync.WaitingRoom.Style;
import dev.tacit.runtime.tune.limit.Window;
import org.jspecify.annotations.Nullable;

/**
 * Decides how threads wait for the lock and the gate. Sleeping while one thread runs a burst keeps
 * the data in one cache; spinning overlaps the work between transactions. Only measuring tells
 * which is worth more, so styles are compared in alternate windows. It has no clock and no threads.
 */
final class WaitTuner {
  /** Less work than this between transactions cannot repay moving the lock between cores. */
  private static final double LEAST_BETWEEN_NANOS = 150;

  /** Below this many commits a second, the usual style spins anyway. */
  private static final double BURST_THROUGHPUT = 500_000;

  /** Above this many it sleeps anyway. */
  private static final double SURE_BURST_THROUGHPUT = 3_000_000;

  /** Sleeping lengthens waits, so it is only for a lock that is held this share of the time. */
  private static final double SATURATED = 0.6;

  /** With fewer commits a second, a turn is too short to hold a burst. */
  private static final double LEAST_THROUGHPUT = 10_000;

  private static final int PAIRS = 3;

  /** The usual style stays, or comes back, unless the other is this much faster. */
  private static final double MARGIN = 1.05;

  /** The share of throughput that lost trials may cost. */
  private static final double SHARE = 0.005;

  private static final int FIRST_REST = 6;
  private static final int LONGEST_REST = 256;

  /** A change by this factor, for so many windows, is a new workload. */
  private static final double SHIFT = 1.7;

  private static final int SHIFT_WINDOWS = 3;

  private final Mean between = new Mean();
  private final Regime alone = new Regime(Style.WATCH);
  private final Regime overlapping = new Regime(Style.SPIN);
  private final Regime gate = new Regime(Style.WATCH);
  private Regime regime = alone;

  // The comparison that is under way.
  private @Nullable Style rival;
  private boolean trying;
  private int pairs;
  private double heldSum;
  private double rivalSum;

  /** Flips at each comparison, so that two rivals take turns. */
  private boolean firstRival;

  /** How to wait for the lock in the next window. */
  Style lockStyle() {
    return styleOf(regime == alone ? alone : overlapping);
  }

  /** How to wait for a slot in the next window. */
  Style gateStyle() {
    return styleOf(regime == alone ? alone : gate);
  }

  /** Whether a comparison is under way, which other changes would spoil. */
  boolean hasTrial() {
    return rival != null;
  }

  /**
   * Takes in a window.
   *
   * @param busy the share of the window that transactions ran for
   * @param queued whether threads are waiting for a slot
   * @param calm whether nothing else has changed or is on trial
   */
  void observe(Window window, double busy, int nextLimit, boolean queued, boolean calm) {
    if (Double.isFinite(window.betweenNanos())) {
      between.follow(window.betweenNanos(), 1);
    }
    boolean measurable = calm && window.threads() > 1 && window.cores() > 1;
    if (measurable && rival != null) {
      compare(rival, window.throughput());
      return;
    }
    rival = null;
    Regime sleepy = window.limit() == 1 ? alone : gate;
    if (calm && sleepy.held == Style.SLEEP && busy < SATURATED / 2) {
      sleepy.held = sleepy.usual;
    }
    regime = nextLimit == 1 ? alone : queued ? gate : overlapping;
    if (measurable && regime.isDue(window.throughput())) {
      rival = pickRival(window.throughput(), busy);
      trying = true;
      pairs = 0;
      heldSum = window.throughput();
      rivalSum = 0;
    }
  }

  private Style styleOf(Regime asked) {
    return asked == regime && trying && rival != null ? rival : asked.held;
  }

  private @Nullable Style pickRival(double throughput, double busy) {
    boolean spin = throughput >= BURST_THROUGHPUT && between.orElse(0) >= LEAST_BETWEEN_NANOS;
    firstRival = !firstRival;
    if (regime.held != regime.usual) {
      // Sleeping may have beaten the usual style where spinning beats both.
      boolean third = regime == alone && regime.held == Style.SLEEP && spin && !firstRival;
      return third ? Style.SPIN : regime.usual;
    }
    if (regime == gate) {
      return busy >= SATURATED && throughput >= LEAST_THROUGHPUT ? Style.SLEEP : null;
    }
    if (regime == overlapping) {
      return throughput >= BURST_THROUGHPUT ? Style.WATCH : null;
    }
    boolean sleep =
        busy >= SATURATED && throughput >= LEAST_THROUGHPUT && throughput < SURE_BURST_THROUGHPUT;
    return sleep && (firstRival || !spin) ? Style.SLEEP : spin ? Style.SPIN : null;
  }

  private void compare(Style tried, double throughput) {
    trying = !trying;
    if (trying) {
      heldSum += throughput;
      return;
    }
    rivalSum += throughput;
    pairs++;
    double ratio = rivalSum / heldSum;
    if (!(ratio > (tried == regime.usual ? 1 / MARGIN : MARGIN))) {
      rival = null;
      regime.rest(heldSum / pairs, (int) ((1 - ratio) * pairs / SHARE));
    } else if (pairs == PAIRS) {
      rival = null;
      regime.held = tried;
      regime.rest(rivalSum / pairs, 0);
    }
  }

  /** One choice: for all waits at a limit of 1, or at higher ones for the lock or for the gate. */
  private static final class Regime {
    final Style usual;
    Style held;
    private int restLength = FIRST_REST;
    private int restLeft = FIRST_REST;
    private double usualThroughput = Double.NaN;
    private int shifted;

    Regime(Style usual) {
      this.usual = usual;
      this.held = usual;
    }

    void rest(double throughput, int atLeast) {
      restLength = Math.min(LONGEST_REST, 2 * restLength);
      restLeft = Math.max(restLength, atLeast);
      usualThroughput = throughput;
      shifted = 0;
    }

    boolean isDue(double throughput) {
      boolean far = throughput > SHIFT * usualThroughput || SHIFT * throughput < usualThroughput;
      shifted = far ? shifted + 1 : 0;
      // Not to zero, or a workload that never settles would be on trial for ever.
      restLeft = shifted == SHIFT_WINDOWS ? Math.min(restLeft, restLength / 8) : restLeft;
      restLeft = Math.max(0, restLeft - 1);
      return restLeft == 0;
    }
  }
}
