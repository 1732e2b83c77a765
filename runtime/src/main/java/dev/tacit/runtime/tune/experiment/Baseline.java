package dev.tacit.runtime.tune.experiment;

import dev.tacit.runtime.tune.measure.Mean;

/** The recent speed of one setting, how noisy it is, and whether the workload has changed. */
final class Baseline {
  private static final int MEMORY = 16;

  /** Assumed at first, as a standard deviation relative to the mean. */
  private static final double USUAL_NOISE = 0.15;

  /** Smaller differences do not repay a trial, however quiet the machine. */
  private static final double LEAST_NOISE = 0.05;

  /** The mean step between two normal values, in standard deviations. */
  private static final double STEP_PER_DEVIATION = 2 / Math.sqrt(Math.PI);

  // A two-sided cumulative sum test, in standard deviations. Each reading adds at most
  // CLIP - SLACK, so that the one or two which a garbage collection spoils raise no alarm.
  private static final double SLACK = 1.25;
  private static final double CLIP = 3.5;
  private static final double ALARM = 6;

  private final Mean speed = new Mean(MEMORY);
  private final Mean step = new Mean(3 * MEMORY);
  private double previous = Double.NaN;
  private double rise;
  private double fall;

  Baseline() {
    step.add(USUAL_NOISE * STEP_PER_DEVIATION, 4);
  }

  /** Adds a reading, and returns whether a new phase has begun, which starts the mean afresh. */
  boolean addAndDetectChange(double reading) {
    double deviations = Math.log(reading / speed.value()) / noise();
    double shift = Double.isNaN(deviations) ? 0 : Math.max(-CLIP, Math.min(CLIP, deviations));
    rise = Math.max(0, rise + shift - SLACK);
    fall = Math.max(0, fall - shift - SLACK);
    boolean changed = Math.max(rise, fall) > ALARM;
    if (changed) {
      restart();
    }
    // Steps, unlike deviations from the mean, are hardly inflated by a drift or a change of phase.
    step.add(Math.min(Math.abs(Math.log(reading / previous)), CLIP * noise()));
    previous = reading;
    speed.add(reading);
    return changed;
  }

  /** Forgets all but the noise, which belongs to the machine more than to the setting. */
  void restart() {
    speed.clear();
    previous = Double.NaN;
    rise = 0;
    fall = 0;
  }

  double speed() {
    return speed.value();
  }

  double readings() {
    return speed.weight();
  }

  /** Returns whether a change of phase is suspected, which would spoil a comparison. */
  boolean isShifting() {
    return Math.max(rise, fall) > CLIP - SLACK - 0.5;
  }

  /** Returns by how many standard errors {@code rival} is ahead by more than {@code margin}. */
  double leadOf(Mean rival, double margin) {
    double error = noise() * Math.sqrt(1 / rival.weight() + 1 / speed.weight());
    return (Math.log(rival.value() / speed.value()) - margin) / error;
  }

  private double noise() {
    return Math.max(LEAST_NOISE, step.value() / STEP_PER_DEVIATION);
  }
}
