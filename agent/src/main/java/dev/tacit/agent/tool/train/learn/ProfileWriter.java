package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.text.TextFiles;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.mode.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Writes a profile as CSV. */
public final class ProfileWriter {
  private static final CSVFormat PLAIN = CSVFormat.RFC4180;
  private static final CSVFormat QUOTED = PLAIN.builder().setQuoteMode(QuoteMode.ALL).get();

  /** A spreadsheet that splits at these could find a formula in the middle of a name. */
  private static final Pattern OTHER_SEPARATORS = Pattern.compile("[;|\\s]");

  /** The least time that two decimals can hold. */
  private static final double SHORTEST_TIME = 0.01;

  private ProfileWriter() {}

  /**
   * Replaces the file atomically. Rows with no commit or no time are left out: they measure
   * nothing.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public static void write(Path file, Collection<ProfileRow> rows) throws IOException {
    StringBuilder text = new StringBuilder(String.join(",", ProfileFormat.COLUMNS)).append('\n');
    List<ProfileRow> sorted = new ArrayList<>(rows);
    sorted.sort(
        Comparator.comparing(ProfileRow::site)
            .thenComparing(ProfileRow::mode)
            .thenComparingInt(ProfileRow::threads));
    for (ProfileRow row : sorted) {
      if (row.commits() > 0 && row.nanosPerCommit() > 0 && Double.isFinite(row.nanosPerCommit())) {
        append(text, row);
      }
    }
    TextFiles.replace(file, text.toString());
  }

  private static void append(StringBuilder text, ProfileRow row) throws IOException {
    String site = ProfileFormat.escape(row.site());
    (OTHER_SEPARATORS.matcher(site).find() ? QUOTED : PLAIN).print(site, text, true);
    text.append(',').append(row.mode());
    for (Feature feature : Feature.values()) {
      double value = feature == Feature.THREADS ? row.threads() : row.features().get(feature);
      text.append(',').append(number(value));
    }
    text.append(',').append(row.commits());
    text.append(',').append(number(Math.max(SHORTEST_TIME, row.nanosPerCommit())));
    text.append(',').append(row.bestSize() > 0 ? number(row.bestSize()) : "");
    text.append(',').append(ProfileFormat.VERSION).append('\n');
  }

  /** Never three decimals, which a spreadsheet in another locale would take for thousands. */
  private static String number(double value) {
    return Numbers.rounded(Double.isFinite(value) ? value : 0);
  }
}
