package dev.tacit.examples.bench.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A table under a heading, padded so that it also reads well in a terminal. */
final class MarkdownTable {
  private MarkdownTable() {}

  /** A table with no lines is left out. */
  static String render(String title, List<String> header, List<List<String>> lines) {
    if (lines.isEmpty()) {
      return "";
    }
    int[] widths = header.stream().mapToInt(String::length).toArray();
    for (List<String> line : lines) {
      Arrays.setAll(widths, column -> Math.max(widths[column], line.get(column).length()));
    }
    StringBuilder text = new StringBuilder("\n### " + title + "\n\n");
    append(text, header, widths);
    append(text, IntStream.of(widths).mapToObj("-"::repeat).toList(), widths);
    lines.forEach(line -> append(text, line, widths));
    return text.toString();
  }

  private static void append(StringBuilder text, List<String> cells, int[] widths) {
    for (int column = 0; column < widths.length; column++) {
      String cell = cells.get(column);
      text.append("| ").append(cell).append(" ".repeat(widths[column] - cell.length() + 1));
    }
    text.append("|\n");
  }
}
