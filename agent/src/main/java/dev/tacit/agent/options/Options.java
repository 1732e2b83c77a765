package dev.tacit.agent.options;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.limit.Policies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The agent's options, checked. */
public final class Options {
  static final List<String> LISTS = List.of("atomic", "untracked", "irrevocable", "elide", "app");
  static final List<String> KEYS =
      List.of(
          "atomic",
          "untracked",
          "irrevocable",
          "elide",
          "app",
          "mode",
          "scheduler",
          "effects",
          "model",
          "profile",
          "report",
          "config",
          "log");

  private final Map<String, String> values;
  private final Map<String, Patterns> patterns;

  private Options(Map<String, String> values, Map<String, Patterns> patterns) {
    this.values = values;
    this.patterns = patterns;
  }

  /** All defaults. */
  public static Options none() {
    Map<String, Patterns> patterns = new HashMap<>();
    for (String key : LISTS) {
      patterns.put(key, Patterns.none(key));
    }
    return new Options(Map.of(), patterns);
  }

  /** Reads and checks the options of all three sources. */
  public static Options parse(@Nullable String argument, Properties system) throws OptionException {
    return parse(argument, system, null);
  }

  /** The same, with relative file names starting at {@code directory} if that is given. */
  public static Options parse(
      @Nullable String argument, Properties system, @Nullable Path directory)
      throws OptionException {
    Map<String, String> values = OptionSources.gather(argument, system, directory);
    checkChoice(values, "mode", List.of("auto", "stm", "htm", "serial", "optimistic"));
    checkChoice(values, "effects", List.of("serialize", "fail"));
    checkChoice(values, "log", List.of("off", "warn", "info", "debug"));
    checkScheduler(values.get("scheduler"));
    Map<String, Patterns> patterns = new HashMap<>();
    for (String key : LISTS) {
      patterns.put(
          key,
          Patterns.parse(
              key, values.getOrDefault(key, ""), key.equals("elide") || key.equals("app")));
    }
    return new Options(values, patterns);
  }

  /** These options after a later attach: its lists are added, and its other values win. */
  public Options plus(Options later) {
    Map<String, String> allValues = new HashMap<>(values);
    allValues.putAll(later.values);
    Map<String, Patterns> allPatterns = new HashMap<>();
    for (String key : LISTS) {
      allPatterns.put(key, list(key).plus(later.list(key)));
    }
    return new Options(allValues, allPatterns);
  }

  /** These options, but eliding only the monitors that the others do. */
  public Options withElideOf(Options others) {
    Map<String, Patterns> allPatterns = new HashMap<>(patterns);
    allPatterns.put("elide", others.elide());
    return new Options(values, allPatterns);
  }

  /** Tells whether twins that were written under the other options are right under these. */
  public boolean hasRulesOf(Options others) {
    for (String key : LISTS) {
      // A method that becomes atomic changes its class, which outdates only what used that.
      if (!key.equals("atomic") && !list(key).areSameAs(others.list(key))) {
        return false;
      }
    }
    return true;
  }

  public Patterns atomic() {
    return list("atomic");
  }

  public Patterns untracked() {
    return list("untracked");
  }

  public Patterns irrevocable() {
    return list("irrevocable");
  }

  public Patterns elide() {
    return list("elide");
  }

  public Patterns app() {
    return list("app");
  }

  public SiteMode mode() {
    return SiteMode.valueOf(values.getOrDefault("mode", "auto").toUpperCase(Locale.ROOT));
  }

  public Log.Level log() {
    return Log.Level.valueOf(values.getOrDefault("log", "warn").toUpperCase(Locale.ROOT));
  }

  public boolean effectsFail() {
    return "fail".equalsIgnoreCase(values.get("effects"));
  }

  /** The scheduler's name, or null for the default. */
  public @Nullable String scheduler() {
    return values.get("scheduler");
  }

  /** The file that {@code model}, {@code profile} or {@code report} names, if any. */
  public @Nullable Path file(String key) {
    String name = values.get(key);
    return name == null || name.isEmpty() ? null : Path.of(name);
  }

  /** Tells whether any pattern is someone else's annotation. */
  public boolean namesAnnotations() {
    boolean found = false;
    for (String key : LISTS) {
      found |= !list(key).annotationDescriptors().isEmpty();
    }
    return found;
  }

  public List<String> unmatchedPatterns() {
    List<String> idle = new ArrayList<>();
    for (String key : LISTS) {
      idle.addAll(list(key).unmatched());
    }
    return idle;
  }

  private Patterns list(String key) {
    return Objects.requireNonNull(patterns.get(key));
  }

  private static void checkChoice(Map<String, String> values, String key, List<String> valid)
      throws OptionException {
    String value = values.get(key);
    if (value != null && !valid.contains(value.toLowerCase(Locale.ROOT))) {
      throw badValue(key, value, valid);
    }
  }

  private static void checkScheduler(@Nullable String name) throws OptionException {
    if (name != null) {
      try {
        Policies.parse(name);
      } catch (IllegalArgumentException e) {
        throw badValue("scheduler", name, Policies.NAMES);
      }
    }
  }

  private static OptionException badValue(String key, String value, List<String> valid) {
    return new OptionException(
        "option "
            + key
            + " cannot be '"
            + value
            + "'; the nearest valid value is '"
            + Spelling.nearest(value.toLowerCase(Locale.ROOT), valid)
            + "' (all: "
            + String.join(", ", valid)
            + ")");
  }
}
