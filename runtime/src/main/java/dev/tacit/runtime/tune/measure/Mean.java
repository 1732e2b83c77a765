package dev.tacit.runtime.tune.measure;

/** A weighted mean, which is NaN while it is empty. It ignores values that are not finite. */
public final class Mean {
  private final double memory;
  private double weight;
  private double value = Double.NaN;

  /** Makes a mean of all values. */
  public Mean() {
    this(Double.POSITIVE_INFINITY);
  }

  /** Makes one that follows about the last {@code memory} values: plain at first, then fading. */
  public Mean(double memory) {
    this.memory = memory;
  }

  public void add(double sample) {
    add(sample, 1);
  }

  public void add(double sample, double sampleWeight) {
    if (Double.isFinite(sample) && sampleWeight > 0) {
      boolean first = isEmpty();
      weight = Math.min(weight, memory - 1) + sampleWeight;
      value = first ? sample : value + (sample - value) * sampleWeight / weight;
    }
  }

  public double value() {
    return value;
  }

  public double orElse(double fallback) {
    return isEmpty() ? fallback : value;
  }

  /** Returns how much the mean stands on: the number of values, if none had a weight. */
  public double weight() {
    return weight;
  }

  public boolean isEmpty() {
    return weight == 0;
  }

  public void clear() {
    weight = 0;
    value = Double.NaN;
  }

  /** Returns the mean, and starts afresh. */
  public double take() {
    double mean = value;
    clear();
    return mean;
  }
}
