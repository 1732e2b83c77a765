package dev.tacit.runtime.tune;

/** A weighted mean, which is NaN while it is empty. */
final class Mean {
  private double sum;
  private double weights;

  void add(double value, double weight) {
    sum += value * weight;
    weights += weight;
  }

  /** Adds a value, and lets all earlier ones count as at most {@code memory} together. */
  void follow(double value, int memory) {
    if (weights > memory) {
      sum *= memory / weights;
      weights = memory;
    }
    add(value, 1);
  }

  boolean isEmpty() {
    return weights == 0;
  }

  double orElse(double fallback) {
    return isEmpty() ? fallback : sum / weights;
  }

  /** Returns the mean, and starts afresh. */
  double take() {
    double mean = orElse(Double.NaN);
    sum = 0;
    weights = 0;
    return mean;
  }
}
