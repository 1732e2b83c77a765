package dev.tacit.agent.tool.model;

import dev.tacit.agent.tool.common.Json;
import dev.tacit.runtime.tune.rtm.model.BadParameterException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Solves a model at every combination of a command's {@link Values} options, and prints it. */
final class Sweep {
  static final int MAX_POINTS = 10_000;
  static final String HELP = "Give any option a list, such as 2,4,8 or 1..8, to sweep it to CSV.";

  private static final Pattern HYPHEN_AND_LETTER = Pattern.compile("-(.)");

  /** One value for each option that has any, by the option's name in camel case. */
  record Point(Map<String, Number> values) {
    Number get(String name) {
      return Objects.requireNonNull(values.get(name), name);
    }
  }

  @Spec(Spec.Target.MIXEE)
  CommandSpec command = CommandSpec.create();

  @Option(names = "--json", description = "Print JSON: an object, or for a sweep an array of them.")
  boolean json;

  /**
   * Checks every point before it solves the first, so a bad one never leaves half a table.
   *
   * @param check makes a problem of a point, or throws {@link IllegalArgumentException}
   * @param solve gives results by name; null stands for one that does not exist
   */
  <P> void run(Function<Point, P> check, Function<P, Map<String, @Nullable Number>> solve) {
    Map<String, Values> options = options();
    List<Point> points = points(options);
    List<P> problems;
    try {
      problems = points.stream().map(check).toList();
    } catch (IllegalArgumentException e) {
      String prefix = e instanceof BadParameterException ? "--" : "";
      throw new ParameterException(command.commandLine(), prefix + e.getMessage(), e);
    }
    PrintWriter out = command.commandLine().getOut();
    if (options.values().stream().noneMatch(Values::isList)) {
      printOne(out, solve.apply(problems.get(0)));
      return;
    }
    for (int i = 0; i < points.size(); i++) {
      Map<String, @Nullable Number> row = new LinkedHashMap<>(points.get(i).values());
      row.putAll(solve.apply(problems.get(i)));
      printRow(out, row, i == 0, i == points.size() - 1);
    }
  }

  private Map<String, Values> options() {
    Map<String, Values> options = new LinkedHashMap<>();
    for (OptionSpec option : command.options()) {
      Object value = option.getValue();
      if (value instanceof Values values && !values.numbers().isEmpty()) {
        String name =
            HYPHEN_AND_LETTER
                .matcher(option.longestName().substring("--".length()))
                .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
        options.put(name, values);
      }
    }
    return options;
  }

  /** The last option varies fastest. */
  private List<Point> points(Map<String, Values> options) {
    List<Point> points = List.of(new Point(Map.of()));
    for (Map.Entry<String, Values> option : options.entrySet()) {
      List<Number> numbers = option.getValue().numbers();
      if ((long) points.size() * numbers.size() > MAX_POINTS) {
        throw new ParameterException(
            command.commandLine(), "the lists make a sweep of more than " + MAX_POINTS + " points");
      }
      List<Point> longer = new ArrayList<>();
      for (Point point : points) {
        for (Number number : numbers) {
          Map<String, Number> values = new LinkedHashMap<>(point.values());
          values.put(option.getKey(), number);
          longer.add(new Point(values));
        }
      }
      points = longer;
    }
    return points;
  }

  private void printOne(PrintWriter out, Map<String, @Nullable Number> results) {
    if (json) {
      out.println(Json.write(results));
    } else {
      results.forEach((name, value) -> out.printf("%-17s %s%n", name, rounded(value)));
    }
  }

  private void printRow(
      PrintWriter out, Map<String, @Nullable Number> row, boolean first, boolean last) {
    if (json) {
      out.println((first ? "[" : " ") + Json.write(row) + (last ? "]" : ","));
      return;
    }
    if (first) {
      out.println(String.join(",", row.keySet()));
    }
    out.println(csv(row.values()));
  }

  /** Cells are numbers or empty, so none needs quoting. */
  private static String csv(Collection<@Nullable Number> cells) {
    return cells.stream().map(cell -> Objects.toString(cell, "")).collect(Collectors.joining(","));
  }

  private static String rounded(@Nullable Number value) {
    return value instanceof Double real && Double.isFinite(real)
        ? Double.toString(BigDecimal.valueOf(real).round(new MathContext(6)).doubleValue())
        : Objects.toString(value, "none");
  }
}
