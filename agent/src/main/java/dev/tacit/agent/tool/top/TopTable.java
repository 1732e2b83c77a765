package dev.tacit.agent.tool.top;

import dev.tacit.runtime.observe.report.Names;
import dev.tacit.runtime.observe.report.Snapshot;
import dev.tacit.runtime.observe.report.Units;
import java.util.ArrayList;
import java.util.List;

/** A frame as lines of text. */
final class TopTable {
  private static final String FIGURES = "  %9s %9s  %-10s %8s  %s";
  private static final int FIGURES_WIDTH = 44;
  private static final int LEAST_NAME_WIDTH = 16;
  private static final int HEAD_LINES = 4;

  private TopTable() {}

  /** Shortens names and leaves out the least busy sites, where the screen is too small for them. */
  static List<String> lines(Frame frame, Screen.Size screen) {
    Snapshot now = frame.now();
    List<String> lines = new ArrayList<>();
    lines.add(Names.printable(now.program()) + ", process " + now.pid());
    lines.add(
        String.format(
            "%s commits/s (%s optimistic), %s aborts/s; scheduler %s, limit %s, %s waiting",
            Units.rounded(frame.rates().commits()),
            Units.rounded(frame.rates().optimisticCommits()),
            Units.rounded(frame.rates().aborts()),
            now.scheduler().policy(),
            now.scheduler().limitInWords(),
            now.scheduler().waiting()));
    lines.add("");
    List<Frame.Row> rows = frame.sites();
    int room = Math.max(1, screen.rows() - HEAD_LINES - 1);
    List<Frame.Row> shown = rows.size() <= room ? rows : rows.subList(0, room - 1);
    int widest = Math.max(LEAST_NAME_WIDTH, (screen.columns() - FIGURES_WIDTH) / 2);
    int width = "SITE".length();
    for (Frame.Row row : shown) {
      width = Math.max(width, name(row, widest).length());
    }
    String layout = "%-" + width + "s" + FIGURES;
    lines.add(
        String.format(layout, "SITE", "COMMITS/S", "ABORTS/S", "MODE", "P99", "HOTTEST CONFLICT"));
    for (Frame.Row row : shown) {
      String conflict = fit(row.site().recentConflict(), screen.columns() - width - FIGURES_WIDTH);
      lines.add(
          String.format(
              layout,
              name(row, widest),
              Units.rounded(row.rates().commits()),
              Units.rounded(row.rates().aborts()),
              row.site().mode(),
              Units.time(row.site().recentP99()),
              conflict.isEmpty() ? "-" : conflict));
    }
    if (rows.isEmpty()) {
      lines.add("No atomic method has been called yet.");
    } else if (shown.size() < rows.size()) {
      lines.add("and " + (rows.size() - shown.size()) + " more");
    }
    lines.replaceAll(line -> line.substring(0, Math.min(line.length(), screen.columns())));
    return lines;
  }

  private static String name(Frame.Row row, int widest) {
    String name = fit(row.site().name(), widest);
    return name.length() <= widest ? name : ".." + name.substring(name.length() - widest + 2);
  }

  private static String fit(String text, int width) {
    return Names.printable(text.length() <= width ? text : Names.withoutPackages(text));
  }
}
