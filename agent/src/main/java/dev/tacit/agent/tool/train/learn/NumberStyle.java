package dev.tacit.agent.tool.train.learn;

import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How one file spells numbers. "1,5" and "1.234,5" explain themselves; "1,234" can be read only by
 * what the file's other numbers show.
 */
enum NumberStyle {
  DECIMAL_POINT("\\.", ","),
  DECIMAL_COMMA(",", "\\."),
  /** The file does not show which. */
  UNKNOWN("(?!)", "(?!)");

  private static final int LONGEST = 400;

  private final Pattern pattern;

  NumberStyle(String decimalMark, String groupMark) {
    String grouped = "[1-9]\\d{0,2}(?:(?:" + groupMark + "|[\\h'’])\\d{3})+";
    String fraction = decimalMark + "\\d+";
    pattern =
        Pattern.compile(
            "[-+−]?(?:(?:\\d+|%s)(?:%s)?|%2$s)(?:[eE][-+]?\\d+)?".formatted(grouped, fraction));
  }

  static NumberStyle of(Stream<String> cells, char separator) {
    boolean[] shown = new boolean[2];
    cells.forEach(
        cell -> {
          boolean point = DECIMAL_POINT.fits(cell);
          if (point != DECIMAL_COMMA.fits(cell)) {
            shown[point ? 0 : 1] = true;
          }
        });
    if (shown[0] != shown[1]) {
      return shown[0] ? DECIMAL_POINT : DECIMAL_COMMA;
    }
    // Where the comma is the decimal mark, spreadsheets do not separate cells with it.
    return !shown[0] && separator == ',' ? DECIMAL_POINT : UNKNOWN;
  }

  static boolean isNumber(String cell) {
    return DECIMAL_POINT.fits(cell) || DECIMAL_COMMA.fits(cell);
  }

  /** Empty if the cell is no number, or could be either of two. */
  OptionalDouble parse(String cell) {
    return Stream.of(this, DECIMAL_POINT, DECIMAL_COMMA)
        .filter(style -> style.fits(cell) && (style == this || !isInBothStyles(cell)))
        .limit(1)
        .mapToDouble(style -> style.convert(cell))
        .findFirst();
  }

  private static boolean isInBothStyles(String cell) {
    return DECIMAL_POINT.fits(cell) && DECIMAL_COMMA.fits(cell);
  }

  private boolean fits(String cell) {
    return cell.length() <= LONGEST && pattern.matcher(cell).matches();
  }

  private double convert(String cell) {
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == (this == DECIMAL_COMMA ? ',' : '.')) {
        plain.append('.');
      } else if (c == '-' || c == '−') {
        plain.append('-');
      } else if (Character.isLetterOrDigit(c)) {
        plain.append(c);
      }
    }
    return Double.parseDouble(plain.toString());
  }
}
