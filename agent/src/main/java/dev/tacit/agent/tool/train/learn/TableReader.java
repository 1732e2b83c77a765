package dev.tacit.agent.tool.train.learn;

import dev.tacit.agent.tool.train.learn.Table.Row;
import dev.tacit.runtime.text.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds the separator and the header of a CSV file, however a spreadsheet has saved it. */
final class TableReader {
  private static final long MAX_BYTES = 16 << 20;
  private static final int MAX_ROWS = 100_000;
  private static final int MAX_COLUMNS = 1000;
  private static final long MAX_CELLS = 2_000_000;
  private static final int HEADER_WITHIN = 20;
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern PADDING = Pattern.compile("^\\h++|(?<!\\h)\\h++$");

  private final Path file;
  private final String text;

  private TableReader(Path file, String text) {
    this.file = file;
    this.text = text;
  }

  /** Reads a table. The header is the early row that has most of the {@code expected} names. */
  static Table read(Path file, List<String> expected) throws IOException {
    return new TableReader(file, TextFiles.read(file, MAX_BYTES))
        .table(expected.stream().map(Table::simplify).collect(Collectors.toSet()));
  }

  private Table table(Set<String> expected) throws IOException {
    Row header = null;
    char separator = ',';
    long bestScore = -1;
    for (char candidate : SEPARATORS) {
      for (Row row : rows(candidate, HEADER_WITHIN, true)) {
        long score = score(row, expected);
        if (score > bestScore) {
          bestScore = score;
          header = row;
          separator = candidate;
        }
      }
    }
    if (header == null) {
      rows(separator, 1, false);
      throw new Place(file, 1).error("too few rows: the file is empty");
    }
    List<Row> body = body(header, rows(separator, MAX_ROWS + HEADER_WITHIN + 1, false));
    return new Table(
        header, body, NumberStyle.of(body.stream().flatMap(r -> r.cells().stream()), separator));
  }

  /** Expected names count most; then the number of words, in which a header outdoes a title. */
  private static long score(Row row, Set<String> expected) {
    long known = row.cells().stream().map(Table::simplify).filter(expected::contains).count();
    long filled = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    long words = row.cells().stream().filter(c -> c.chars().anyMatch(Character::isLetter)).count();
    return filled < 2 ? 0 : known * Integer.MAX_VALUE + words;
  }

  private static List<Row> body(Row header, List<Row> rows) throws IOException {
    int width = header.cells().size();
    if (width > MAX_COLUMNS) {
      throw header.place().error("more columns than the limit of " + MAX_COLUMNS);
    }
    long limit = Math.min(MAX_ROWS, MAX_CELLS / width);
    List<Row> body = new ArrayList<>();
    for (Row row : rows) {
      // Files that were joined end to end repeat their header.
      if (row.place().line() <= header.place().line() || row.cells().equals(header.cells())) {
        continue;
      }
      if (row.cells().size() > width) {
        throw row.place().error(row.cells().size() + " cells, but the header has " + width);
      }
      if (body.size() == limit) {
        throw row.place().error("more rows than the limit of " + limit);
      }
      body.add(row);
    }
    return body;
  }

  /** The first rows that are not empty. While {@code guessing}, bad quoting only ends the list. */
  private List<Row> rows(char separator, int most, boolean guessing) throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    List<Row> rows = new ArrayList<>();
    long line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      Iterator<CSVRecord> records = parser.iterator();
      while (rows.size() < most && records.hasNext()) {
        List<String> cells = trim(records.next());
        if (!cells.isEmpty()) {
          rows.add(new Row(new Place(file, line), cells));
        }
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException e) {
      if (!guessing) {
        throw new IOException(new Place(file, line).note("a quotation mark is never closed"), e);
      }
    }
    return rows;
  }

  private static List<String> trim(CSVRecord record) {
    List<String> cells =
        record.stream()
            .map(
                cell ->
                    PADDING.matcher(Normalizer.normalize(cell, Normalizer.Form.NFC)).replaceAll(""))
            .toList();
    int end = cells.size();
    while (end > 0 && cells.get(end - 1).isEmpty()) {
      end--;
    }
    return cells.subList(0, end);
  }
}
