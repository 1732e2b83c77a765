package dev.tacit.runtime.tune.limit;

/** A mean that follows recent values: plain at first, exponential once it has enough. */
final class Average {
  private final int memory;
  private int count;
  private double value = Double.NaN;

  /** Makes a mean over about the last {@code memory} values. */
  Average(int memory) {
    this.memory = memory;
  }

  /** Adds a value, unless it is NaN or infinite. */
  void add(double sample) {
    if (Double.isFinite(sample)) {
      count = Math.min(count + 1, memory);
      value = count == 1 ? sample : value + (sample - value) / count;
    }
  }

  /** Returns the mean, or NaN if there is no value. */
  double value() {
    return value;
  }

  double orElse(double fallback) {
    return count == 0 ? fallback : value;
  }

  /** Returns how many values the mean stands on. */
  int count() {
    return count;
  }

  void clear() {
    count = 0;
    value = Double.NaN;
  }
}
