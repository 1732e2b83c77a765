package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.tune.measure.Feature;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a profile's writer and reader agree on. */
final class ProfileFormat {
  static final int VERSION = 1;
  static final String SITE = "site";
  static final String MODE = "mode";
  static final String COMMITS = "commits";
  static final String NANOS = "nanos_per_commit";
  static final String BEST_SIZE = "best_size";
  static final String FORMAT = "format";

  static final List<String> COLUMNS =
      Stream.of(
              Stream.of(SITE, MODE),
              Stream.of(Feature.values()).map(Feature::key),
              Stream.of(COMMITS, NANOS, BEST_SIZE, FORMAT))
          .flatMap(names -> names)
          .toList();

  /** What could start a formula, and the apostrophe itself so that escaping can be undone. */
  private static final Pattern NEEDS_APOSTROPHE = Pattern.compile("[-=+@'\\s\\h＝＋－＠]");

  private ProfileFormat() {}

  /** Puts an apostrophe before text that a spreadsheet would evaluate. */
  static String escape(String text) {
    return NEEDS_APOSTROPHE.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** Undoes {@link #escape}, unless a spreadsheet has done so already. */
  static String unescape(String cell) {
    return cell.startsWith("'") && NEEDS_APOSTROPHE.matcher(cell.substring(1)).lookingAt()
        ? cell.substring(1)
        : cell;
  }
}
