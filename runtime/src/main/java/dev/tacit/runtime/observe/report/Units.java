package dev.tacit.runtime.observe.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Figures as people read them: three digits and a unit, in ASCII, and {@code -} for NaN. */
public final class Units {
  private static final String UNKNOWN = "-";
  private static final MathContext THREE_DIGITS = new MathContext(3);
  private static final List<String> MAGNITUDES = List.of("", "k", "M", "G", "T");
  private static final List<String> TIMES = List.of(" ns", " us", " ms", " s");
  private static final double SECOND = 1e9;

  private Units() {}

  /** Such as {@code 41.2M}. */
  public static String rounded(double value) {
    return scaled(value, MAGNITUDES);
  }

  /** Such as {@code 41,207,311}. */
  public static String exact(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Such as {@code 1.25 ms}, or {@code 3.5 h}. */
  public static String time(double nanos) {
    double minutes = nanos / SECOND / 60;
    if (minutes >= 120) {
      return rounded(minutes / 60) + " h";
    }
    return minutes >= 2 ? rounded(minutes) + " min" : scaled(nanos, TIMES);
  }

  /** Such as {@code 12.5%}. A share above nothing never reads as 0%. */
  public static String percent(double share) {
    if (!Double.isFinite(share)) {
      return UNKNOWN;
    }
    return share > 0 && share < 0.001 ? "<0.1%" : rounded(Math.round(share * 1000) / 10.0) + "%";
  }

  private static String scaled(double value, List<String> units) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    BigDecimal digits = BigDecimal.valueOf(value).round(THREE_DIGITS);
    int unit = 0;
    for (; unit < units.size() - 1 && Math.abs(digits.doubleValue()) >= 1000; unit++) {
      digits = digits.movePointLeft(3);
    }
    return digits.stripTrailingZeros().toPlainString() + units.get(unit);
  }
}
