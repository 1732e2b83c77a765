package dev.tacit.runtime.tune.limit.mcats;

/**
 * How a positive quantity varies with the number of transactions running: a weighted least-squares
 * line between the levels seen, and flat beyond them. Seen at one level only, it is the mean.
 */
final class Trend {
  /** Damps the slope while the levels seen lie too close together to show one. */
  private static final double RIDGE = 1;

  /** An even spread ends this many standard deviations from its mean. */
  private static final double REACH = Math.sqrt(3);

  private double weight;
  private double sumX;
  private double sumXx;
  private double sumY;
  private double sumXy;

  /** Adds {@code count} values that were seen at one level and come to {@code total}. */
  void add(double level, double count, double total) {
    weight += count;
    sumX += count * level;
    sumXx += count * level * level;
    sumY += total;
    sumXy += total * level;
  }

  void fade(double keep) {
    weight *= keep;
    sumX *= keep;
    sumXx *= keep;
    sumY *= keep;
    sumXy *= keep;
  }

  /** Returns whether nothing but zeros was added. */
  boolean isEmpty() {
    return !(weight > 0 && sumY > 0);
  }

  /** Returns the estimate at a level, or 0 if this trend is empty. */
  double at(double level) {
    if (isEmpty()) {
      return 0;
    }
    double meanX = sumX / weight;
    double meanY = sumY / weight;
    double variance = Math.max(0, sumXx / weight - meanX * meanX);
    double slope = (sumXy / weight - meanX * meanY) / (variance + RIDGE);
    double reach = REACH * Math.sqrt(variance);
    double offset = Math.max(-reach, Math.min(reach, level - meanX));
    // An outlier can tilt the line below zero.
    return Math.max(meanY / 10, meanY + slope * offset);
  }
}
