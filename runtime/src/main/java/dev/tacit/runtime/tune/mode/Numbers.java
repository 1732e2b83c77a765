package dev.tacit.runtime.tune.mode;

import java.math.BigDecimal;

/** Spells numbers the same way in every locale, with no exponent and no trailing zeros. */
public final class Numbers {
  private Numbers() {}

  /** With every digit that is needed to read the same double back. */
  public static String exact(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  /** To two decimals at most. */
  public static String rounded(double value) {
    return exact(Math.rint(value * 100) / 100);
  }
}
