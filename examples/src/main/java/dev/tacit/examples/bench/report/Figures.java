package dev.tacit.examples.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Averages ratios, and prints numbers alike in every locale. */
public final class Figures {
  private Figures() {}

  static double geometricMean(List<Double> ratios) {
    return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
  }

  /** Rounds to three significant digits; a figure that could not be measured becomes a dash. */
  public static String rounded(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : "-";
  }
}
