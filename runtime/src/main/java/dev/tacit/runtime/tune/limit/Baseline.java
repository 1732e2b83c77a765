package dev.tacit.runtime.tune.limit;

/** The recent throughput under one limit, how noisy it is, and whether the workload has changed. */
final class Baseline {
  private static final int MEMORY = 24;

  /** Assumed at first, as a standard deviation relative to the mean. */
  private static final double USUAL_NOISE = 0.15;

  /** Smaller differences do not repay a trial, however quiet the machine. */
  private static final double LEAST_NOISE = 0.05;

  /** The mean step between two normal values, in standard deviations. */
  private static final double STEP_PER_DEVIATION = 2 / Math.sqrt(Math.PI);

  // A two-sided cumulative sum test, in standard deviations. Each interval adds at most
  // CLIP - SLACK, so that the one or two which a garbage collection spoils raise no alarm.
  private static final double SLACK = 1.25;
  private static final double CLIP = 3.5;
  private static final double ALARM = 6;

  /** The commit ratio is quiet enough for a shift of this size to count as one deviation. */
  private static final double RATIO_NOISE = 0.04;

  private final Average throughput = new Average(MEMORY);
  private final Average commitRatio = new Average(MEMORY);
  private final Average step = new Average(2 * MEMORY);
  private double previous = Double.NaN;
  private double rise;
  private double fall;
  private double ratioShift;
  private long nanos;

  Baseline() {
    for (int i = 0; i < 4; i++) {
      step.add(USUAL_NOISE * STEP_PER_DEVIATION);
    }
  }

  /** Adds an interval, and returns whether a new phase has begun, which starts the mean afresh. */
  boolean addAndDetectChange(Window interval) {
    boolean changed = throughput.count() > 0 && accumulateEvidence(interval) > ALARM;
    if (changed) {
      restart();
    }
    // Steps, unlike deviations from the mean, are hardly inflated by a drift or a change of phase.
    step.add(Math.min(Math.abs(Math.log(interval.throughput() / previous)), CLIP * noise()));
    previous = interval.throughput();
    throughput.add(interval.throughput());
    commitRatio.add(interval.commitRatio());
    nanos += interval.nanos();
    return changed;
  }

  /** Forgets all but the noise, which belongs to the machine more than to the limit. */
  void restart() {
    throughput.clear();
    commitRatio.clear();
    previous = Double.NaN;
    rise = 0;
    fall = 0;
    ratioShift = 0;
    nanos = 0;
  }

  double throughput() {
    return throughput.value();
  }

  int intervals() {
    return throughput.count();
  }

  /** Returns the time measured since the last restart. */
  long nanos() {
    return nanos;
  }

  /** Returns the standard deviation of one interval's throughput, relative to the mean. */
  double noise() {
    return Math.max(LEAST_NOISE, step.value() / STEP_PER_DEVIATION);
  }

  /** Returns whether a change of phase is suspected, which would spoil a comparison. */
  boolean isShifting() {
    return Math.max(rise, fall) > CLIP - SLACK - 0.5;
  }

  private double accumulateEvidence(Window interval) {
    double shift = clip(Math.log(interval.throughput() / throughput.value()) / noise());
    rise = Math.max(0, rise + shift - SLACK);
    fall = Math.max(0, fall - shift - SLACK);
    double ratioNoise = RATIO_NOISE + 0.5 / Math.sqrt(1.0 + interval.commits());
    double ratio = clip(Math.abs(interval.commitRatio() - commitRatio.value()) / ratioNoise);
    ratioShift = Math.max(0, ratioShift + ratio - SLACK);
    return Math.max(ratioShift, Math.max(rise, fall));
  }

  private static double clip(double deviations) {
    return Double.isNaN(deviations) ? 0 : Math.max(-CLIP, Math.min(CLIP, deviations));
  }
}
