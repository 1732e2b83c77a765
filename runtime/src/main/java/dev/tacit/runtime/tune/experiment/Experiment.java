package dev.tacit.runtime.tune.experiment;

import dev.tacit.runtime.tune.measure.Mean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds one value of a setting until a rival measures faster. It has no clock and no threads.
 *
 * <p>Its tuner applies {@link #running()}, reports the speed of each interval, and names the rivals
 * that are worth trying. Each gets one trial in a <em>round</em>, when the {@link Arbiter} allows,
 * and for no longer than it takes to tell it from the {@link Baseline}. A win starts a new round.
 * After a round without one comes a {@link Rest}, long enough to make up for what was lost.
 */
public final class Experiment<T> {
  /** What an interval has brought. */
  public enum Outcome {
    NOTHING,
    /** The workload has changed. */
    CHANGED,
    /** The rival is now held. */
    WON,
    LOST
  }

  private static final int FEWEST_BASELINE_READINGS = 4;

  /** A smaller gain is a tie, and a tie goes to the first value. */
  private static final double MARGIN = 0.03;

  // Leads are in standard errors. Losing early is cheap to mend, so it takes less than winning.
  private static final double CLEAR_LOSS = -1.5;
  private static final double CLEAR_WIN = 2.5;
  private static final double NARROW_WIN = 1;
  private static final int SHORTEST_WIN = 3;
  private static final int LONGEST_TRIAL = 10;

  private final Arbiter arbiter;
  private final T first;
  private final double share;
  private final Rest rest;
  private final Baseline baseline = new Baseline();
  private final Mean rivalSpeed = new Mean();
  private final Mean readingNanos = new Mean(16);
  private final List<T> beaten = new ArrayList<>();

  private T held;
  private @Nullable T rival;
  private double lostNanos;
  private double lastGain;
  private long changesSeen;
  private long loadsSeen;
  private boolean settled;

  /** In the first round of a phase a rival may well be better, so one bad reading is forgiven. */
  private boolean newPhase = true;

  /**
   * Starts with the first value.
   *
   * @param share the part of the speed that lost trials may cost
   * @param longestRestNanos the pause between rounds that cost nothing
   */
  public Experiment(Arbiter arbiter, T first, double share, long longestRestNanos) {
    this.arbiter = arbiter;
    this.first = first;
    this.share = share;
    this.rest = new Rest(longestRestNanos);
    this.held = first;
    this.changesSeen = arbiter.changes();
    this.loadsSeen = arbiter.loads();
  }

  public T held() {
    return held;
  }

  /** Returns the value to apply: the rival's during a trial. */
  public T running() {
    return rival != null && arbiter.isHeldBy(this) ? rival : held;
  }

  public boolean isOnTrial() {
    return rival != null && arbiter.isHeldBy(this);
  }

  /** Returns whether the held value has once come through a whole round. */
  public boolean hasSettled() {
    return settled;
  }

  /** Returns the recent speed of the held value, or NaN. */
  public double speed() {
    return baseline.speed();
  }

  /** Returns the last winner's speed over that of the value which it replaced. */
  public double lastGain() {
    return lastGain;
  }

  /** Holds a value without a trial. */
  public void hold(T value) {
    abandonTrial();
    held = value;
    beaten.clear();
    baseline.restart();
  }

  public void abandonTrial() {
    rival = null;
    arbiter.release(this);
  }

  /** Says that the workload has changed, though its speed may not show it. */
  public void reconsider() {
    beaten.clear();
    rest.cutShort();
    newPhase = true;
  }

  /**
   * Takes in an interval that ran at {@link #running()}.
   *
   * @param speed in any unit, the higher the better
   * @param cold whether the code has yet to reach its speed, so that a rival cannot lose
   * @param rivals the values that are worth trying now, the most promising first
   */
  public Outcome observe(long nanos, double speed, boolean cold, Supplier<List<T>> rivals) {
    if (loadsSeen != arbiter.loads()) {
      loadsSeen = arbiter.loads();
      hold(held);
      rest.reset();
      lostNanos = 0;
      newPhase = true;
      return Outcome.CHANGED;
    }
    T tried = rival;
    if (tried != null) {
      return isOnTrial() ? judge(tried, nanos, speed, cold) : lose(tried);
    }
    if (!arbiter.wasCalmFor(this)) {
      return Outcome.NOTHING;
    }
    if (changesSeen != arbiter.changes()) {
      changesSeen = arbiter.changes();
      baseline.restart();
      reconsider();
    }
    readingNanos.add((double) nanos);
    rest.spend(nanos);
    if (baseline.addAndDetectChange(speed)) {
      reconsider();
      return Outcome.CHANGED;
    }
    if (rest.isOver()
        && baseline.readings() >= FEWEST_BASELINE_READINGS
        && !baseline.isShifting()) {
      startTrialOrRest(rivals.get());
    }
    return Outcome.NOTHING;
  }

  private void startTrialOrRest(List<T> rivals) {
    for (T next : rivals) {
      if (!next.equals(held) && !beaten.contains(next)) {
        rival = arbiter.claim(this) ? next : null;
        rivalSpeed.clear();
        return;
      }
    }
    if (!beaten.isEmpty()) {
      beaten.clear();
      rest.begin((long) (lostNanos / share));
      lostNanos = 0;
      settled = true;
      newPhase = false;
    }
  }

  private Outcome judge(T tried, long nanos, double speed, boolean cold) {
    arbiter.claim(this);
    rivalSpeed.add(speed);
    if (!cold && speed < baseline.speed()) {
      // The bound keeps a pause of the whole JVM from being charged to the rival.
      lostNanos +=
          (1 - speed / baseline.speed()) * Math.min((double) nanos, 2 * readingNanos.value());
    }
    double lead = baseline.leadOf(rivalSpeed, tried.equals(first) ? -MARGIN : MARGIN);
    double readings = rivalSpeed.weight();
    boolean last = readings >= LONGEST_TRIAL;
    if (readings >= SHORTEST_WIN && lead > (last ? NARROW_WIN : CLEAR_WIN)) {
      return win(tried);
    }
    // The bar rises with each reading, so that a rival which is going nowhere soon ends its turn.
    double bar = CLEAR_LOSS + (NARROW_WIN - CLEAR_LOSS) * (readings - 1) / (LONGEST_TRIAL - 1);
    if (!last && (lead >= bar || (newPhase && beaten.isEmpty() && readings == 1 && !cold))) {
      return Outcome.NOTHING;
    }
    rivalSpeed.clear();
    return cold ? Outcome.NOTHING : lose(tried);
  }

  private Outcome win(T winner) {
    T loser = held;
    lastGain = rivalSpeed.value() / baseline.speed();
    hold(winner);
    beaten.add(loser);
    rest.reset();
    lostNanos = 0;
    arbiter.noteChange();
    changesSeen = arbiter.changes();
    return Outcome.WON;
  }

  private Outcome lose(T loser) {
    abandonTrial();
    beaten.add(loser);
    return Outcome.LOST;
  }
}
