package dev.tacit.agent.tool.train.learn;

import dev.tacit.agent.tool.train.learn.Table.Row;
import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.SizeModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A profile as it was read from a file.
 *
 * @param end the last line that has content
 */
record ProfileFile(List<Entry> entries, Place end) {
  /** Beyond this a double no longer holds every count, and sums of squares lose their meaning. */
  private static final double LARGEST = 1e15;

  /** A row, and where it stood. */
  record Entry(ProfileRow row, Place place) {}

  static ProfileFile read(Path file) throws IOException {
    Table table = TableReader.read(file, ProfileFormat.COLUMNS);
    checkVersion(table);
    int site = table.require(ProfileFormat.SITE);
    int mode = table.require(ProfileFormat.MODE);
    Map<Feature, Integer> features = new EnumMap<>(Feature.class);
    for (Feature feature : Feature.values()) {
      features.put(feature, table.require(feature.key()));
    }
    int commits = table.require(ProfileFormat.COMMITS);
    int nanos = table.require(ProfileFormat.NANOS);
    int bestSize = table.find(ProfileFormat.BEST_SIZE);
    List<Entry> entries = new ArrayList<>();
    for (Row row : table.rows()) {
      ProfileRow parsed =
          new ProfileRow(
              ProfileFormat.unescape(table.text(row, site)),
              mode(table, row, mode),
              features(table, row, features),
              count(table, row, commits),
              positive(table, row, nanos),
              row.cell(bestSize).isEmpty() ? 0 : amount(table, row, bestSize));
      entries.add(new Entry(parsed, row.place()));
    }
    return new ProfileFile(entries, table.end());
  }

  private static void checkVersion(Table table) throws IOException {
    int column = table.find(ProfileFormat.FORMAT);
    if (column < 0) {
      return;
    }
    // It is the last column, so a row that was cut off fails here.
    for (Row row : table.rows()) {
      if (table.number(row, column) != ProfileFormat.VERSION) {
        throw table.badCell(row, column, "is not version " + ProfileFormat.VERSION);
      }
    }
  }

  private static Mode mode(Table table, Row row, int column) throws IOException {
    return Stream.of(Mode.STM, Mode.HTM, Mode.SERIAL, Mode.OPTIMISTIC)
        .filter(mode -> mode.name().equalsIgnoreCase(row.cell(column)))
        .findFirst()
        .orElseThrow(() -> table.badCell(row, column, "is not STM, HTM, SERIAL or OPTIMISTIC"));
  }

  private static Features features(Table table, Row row, Map<Feature, Integer> columns)
      throws IOException {
    Map<Feature, Double> values = new EnumMap<>(Feature.class);
    for (Map.Entry<Feature, Integer> column : columns.entrySet()) {
      values.put(
          column.getKey(),
          column.getKey() == Feature.THREADS
              ? threads(table, row, column.getValue())
              : amount(table, row, column.getValue()));
    }
    return Features.from(feature -> values.getOrDefault(feature, 0.0));
  }

  private static double threads(Table table, Row row, int column) throws IOException {
    long threads = count(table, row, column);
    if (threads > SizeModel.MAX_THREADS) {
      throw table.badCell(row, column, "is above the limit of " + SizeModel.MAX_THREADS);
    }
    return (double) threads;
  }

  private static long count(Table table, Row row, int column) throws IOException {
    double value = positive(table, row, column);
    if (value != Math.rint(value)) {
      throw table.badCell(row, column, "is not a whole number");
    }
    return (long) value;
  }

  private static double positive(Table table, Row row, int column) throws IOException {
    double value = amount(table, row, column);
    if (value == 0) {
      throw table.badCell(row, column, "must be above 0");
    }
    return value;
  }

  private static double amount(Table table, Row row, int column) throws IOException {
    double value = table.number(row, column);
    if (value < 0 || value > LARGEST) {
      throw table.badCell(row, column, value < 0 ? "is negative" : "is too large");
    }
    return value;
  }
}
