package dev.tacit.runtime.observe.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** Lines over the history, as inline SVG. A NaN leaves a gap. */
final class TimeChart {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 150;
  private static final int LEFT = 48;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 22;
  private static final int MOST_TICKS = 4;
  private static final double MINUTE = 60e9;

  private final String title;
  private final List<Snapshot.Moment> history;
  private final DoubleFunction<String> label;
  private final double leastStep;
  private final Map<String, ToDoubleFunction<Snapshot.Moment>> lines = new LinkedHashMap<>();

  /**
   * Starts a chart with no line.
   *
   * @param label writes a value of the vertical axis
   * @param leastStep the closest that two such labels may be
   */
  TimeChart(
      String title, List<Snapshot.Moment> history, DoubleFunction<String> label, double leastStep) {
    this.title = title;
    this.history = history;
    this.label = label;
    this.leastStep = leastStep;
  }

  TimeChart line(String name, ToDoubleFunction<Snapshot.Moment> value) {
    lines.put(name, value);
    return this;
  }

  /** The figure; if its last line has no value, one that says {@code otherwise}. */
  String asHtml(String otherwise) {
    StringBuilder html = new StringBuilder("<figure><figcaption>").append(title);
    double highest = 0;
    boolean hasValues = false;
    int number = 0;
    for (var line : lines.entrySet()) {
      var values = history.stream().mapToDouble(line.getValue()).filter(Double::isFinite).max();
      hasValues = values.isPresent();
      highest = Math.max(highest, values.orElse(0));
      if (lines.size() > 1) {
        html.append(format("<span class=\"key line%d\">%s</span>", number++, line.getKey()));
      }
    }
    html.append("</figcaption>");
    if (hasValues) {
      drawChart(html, highest);
    } else {
      html.append("<p class=\"none\">").append(Names.inHtml(otherwise)).append("</p>");
    }
    return html.append("</figure>\n").toString();
  }

  private void drawChart(StringBuilder svg, double highest) {
    double step = Math.max(leastStep, roundStep(highest));
    int steps = Math.max(1, (int) Math.ceil(highest / step));
    double end = Math.max(1, history.get(history.size() - 1).endNanos());
    svg.append(
        format("<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">", WIDTH, HEIGHT, title));
    for (int i = 0; i <= steps; i++) {
      double y = y(i, steps);
      svg.append(format("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", LEFT, y, RIGHT));
      svg.append(text(LEFT - 6, y + 4, "end", label.apply(i * step)));
    }
    double timeUnit = end > 360 * MINUTE ? 60 * MINUTE : end > 6 * MINUTE ? MINUTE : 1;
    double timeStep = timeUnit * roundStep(end / timeUnit);
    for (int i = 0; i * timeStep <= end; i++) {
      String time = i == 0 ? "0" : Units.time(i * timeStep);
      svg.append(text(x(i * timeStep, end), HEIGHT - 5, "middle", time));
    }
    int number = 0;
    for (ToDoubleFunction<Snapshot.Moment> value : lines.values()) {
      svg.append(format("<path class=\"line line%d\" d=\"", number++));
      drawLine(svg, value, end, steps * step);
      svg.append("\"/>");
    }
    svg.append("</svg>");
  }

  /** Each value holds for its whole step, so even a history of one step shows. */
  private void drawLine(
      StringBuilder path, ToDoubleFunction<Snapshot.Moment> value, double end, double top) {
    double start = 0;
    boolean joined = false;
    for (Snapshot.Moment moment : history) {
      double stepEnd = (double) moment.endNanos();
      double y = y(value.applyAsDouble(moment), top);
      if (Double.isFinite(y)) {
        path.append(joined ? format("V%.1f", y) : format("M%.1f %.1f", x(start, end), y));
        path.append(format("H%.1f", x(stepEnd, end)));
      }
      joined = Double.isFinite(y);
      start = stepEnd;
    }
  }

  /** The least of 1, 2 or 5 times a power of ten that spans the range in few ticks. */
  private static double roundStep(double range) {
    if (range <= 0) {
      return 0;
    }
    double least = range / MOST_TICKS;
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
  }

  private static double x(double nanos, double end) {
    return LEFT + (RIGHT - LEFT) * nanos / end;
  }

  private static double y(double value, double top) {
    return BOTTOM - (BOTTOM - TOP) * value / top;
  }

  private static String text(double x, double y, String anchor, String words) {
    return format(
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
        x, y, anchor, Names.inHtml(words));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
