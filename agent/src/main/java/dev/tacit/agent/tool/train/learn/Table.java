package dev.tacit.agent.tool.train.learn;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Named columns of text, with each row's place in its file. */
record Table(Row header, List<Row> rows, NumberStyle style) {
  private static final int LONGEST_QUOTE = 60;

  /** Cells without the space around them. Those past the end are empty. */
  record Row(Place place, List<String> cells) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
  }

  /** A column name without letter case, spaces or punctuation: "Read Set" is read_set. */
  static String simplify(String name) {
    StringBuilder simple = new StringBuilder();
    name.codePoints().filter(Character::isLetterOrDigit).forEach(simple::appendCodePoint);
    return simple.isEmpty() ? name : simple.toString().toLowerCase(Locale.ROOT);
  }

  static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    String shown = cut ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  int width() {
    return header.cells().size();
  }

  Place end() {
    return (rows.isEmpty() ? header : rows.get(rows.size() - 1)).place();
  }

  /** The index of a column, or -1. */
  int find(String name) throws IOException {
    int[] matches = IntStream.range(0, width()).filter(i -> header.cell(i).equals(name)).toArray();
    if (matches.length == 0) {
      matches =
          IntStream.range(0, width())
              .filter(i -> simplify(header.cell(i)).equals(simplify(name)))
              .toArray();
    }
    if (matches.length > 1) {
      throw header.place().error("more than one column is named " + quote(name));
    }
    return matches.length == 0 ? -1 : matches[0];
  }

  int require(String name) throws IOException {
    int column = find(name);
    if (column < 0) {
      String present =
          header.cells().stream().limit(30).map(Table::quote).collect(Collectors.joining(", "));
      throw header.place().error("missing column " + quote(name) + "; the header has " + present);
    }
    return column;
  }

  String text(Row row, int column) throws IOException {
    if (row.cell(column).isEmpty()) {
      throw row.place().error("column " + quote(header.cell(column)) + " is empty");
    }
    return row.cell(column);
  }

  double number(Row row, int column) throws IOException {
    String cell = text(row, column);
    OptionalDouble value = style.parse(cell);
    if (value.isEmpty()) {
      throw badCell(
          row,
          column,
          NumberStyle.isNumber(cell)
              ? "is ambiguous: drop the thousands separator, or add a 0 to the decimals"
              : "is not a number");
    }
    if (Double.isInfinite(value.getAsDouble())) {
      throw badCell(row, column, "is too large");
    }
    return value.getAsDouble();
  }

  IOException badCell(Row row, int column, String fault) {
    return row.place()
        .error(quote(row.cell(column)) + " in column " + quote(header.cell(column)) + " " + fault);
  }
}
