package dev.tacit.agent.tool.train.learn;

import dev.tacit.agent.tool.train.learn.Table.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Learns a tree that predicts one column of any table from the others. */
public final class TableTrainer {
  private static final int MAX_CATEGORIES = 1000;

  /** In a column with fewer words than this share, a word is a slip and not a category. */
  private static final double SLIPS = 0.2;

  private static final Set<String> UNKNOWN =
      Set.of("", "?", "NA", "N/A", "n/a", "#N/A", "NaN", "nan");

  private final Table table;

  private TableTrainer(Table table) {
    this.table = table;
  }

  /**
   * Learns and cross-validates. A column named "site" is no attribute: it groups the rows.
   *
   * @throws IOException with a message that names the file, the line and the cause
   */
  public static TreeReport train(Path file, String label, List<String> ignored) throws IOException {
    Table table = TableReader.read(file, List.of(label));
    int labelColumn = table.require(label);
    Set<Integer> skipped = new HashSet<>(Set.of(labelColumn));
    for (String name : ignored) {
      skipped.add(table.require(name));
    }
    int site = table.find(ProfileFormat.SITE);
    int groupColumn = skipped.add(site) ? site : -1;
    Dataset data = new TableTrainer(table).dataset(labelColumn, groupColumn, skipped);
    if (data.groups() < 2) {
      throw table.end().error("too few rows: all are of one site, so none can be held out");
    }
    return TreeReport.of(C45.learn(data), data, groupColumn < 0 ? "row" : "site");
  }

  private Dataset dataset(int labelColumn, int groupColumn, Set<Integer> skipped)
      throws IOException {
    List<Row> rows = table.rows();
    if (rows.size() < Dataset.FEWEST_EXAMPLES) {
      throw table
          .end()
          .error("too few rows: " + rows.size() + ", and a tree needs " + Dataset.FEWEST_EXAMPLES);
    }
    List<Attribute> attributes = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    // The first of two equally good attributes wins, and that must not depend on the layout.
    Comparator<Integer> byName = Comparator.comparing(i -> Table.simplify(table.header().cell(i)));
    for (int column : IntStream.range(0, table.width()).boxed().sorted(byName).toList()) {
      String name = table.header().cell(column);
      // A column with no name is a margin, or the row numbers that an export has added.
      if (!skipped.contains(column) && !name.isEmpty()) {
        Attribute attribute =
            new Attribute(name, isNumeric(column) ? List.of() : categories(column, UNKNOWN));
        attributes.add(attribute);
        columns.add(values(column, attribute));
      }
    }
    if (attributes.isEmpty()) {
      throw table.header().place().error("missing column: there is none to learn from");
    }
    List<String> classes = categories(labelColumn, Set.of(""));
    Map<String, Integer> labels = indexes(classes);
    List<Example> examples = new ArrayList<>();
    for (Row row : rows) {
      int index = examples.size();
      examples.add(
          new Example(
              columns.stream().mapToDouble(values -> values[index]).toArray(),
              labels.getOrDefault(table.text(row, labelColumn), -1),
              groupColumn < 0 ? String.valueOf(index) : table.text(row, groupColumn)));
    }
    return new Dataset(attributes, classes, examples);
  }

  private Stream<String> cells(int column, Set<String> unknown) {
    return table.rows().stream().map(row -> row.cell(column)).filter(c -> !unknown.contains(c));
  }

  private boolean isNumeric(int column) {
    long known = cells(column, UNKNOWN).count();
    long words = cells(column, UNKNOWN).filter(cell -> !NumberStyle.isNumber(cell)).count();
    return words < SLIPS * known || (words == 1 && known > 2);
  }

  /** The distinct cells, sorted, with letter case ignored. */
  private List<String> categories(int column, Set<String> unknown) throws IOException {
    List<String> categories = List.copyOf(indexes(cells(column, unknown).toList()).keySet());
    if (categories.size() > MAX_CATEGORIES) {
      String name = Table.quote(table.header().cell(column));
      throw table
          .header()
          .place()
          .error(
              "column %s has more categories than the limit of %s".formatted(name, MAX_CATEGORIES));
    }
    return categories;
  }

  private static Map<String, Integer> indexes(List<String> words) {
    Map<String, Integer> indexes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    words.forEach(word -> indexes.putIfAbsent(word, indexes.size()));
    return indexes;
  }

  private double[] values(int column, Attribute attribute) throws IOException {
    Map<String, Integer> categories = indexes(attribute.categories());
    double[] values = new double[table.rows().size()];
    for (int i = 0; i < values.length; i++) {
      Row row = table.rows().get(i);
      if (UNKNOWN.contains(row.cell(column))) {
        values[i] = Double.NaN;
      } else if (attribute.isNumeric()) {
        values[i] = table.number(row, column);
      } else {
        values[i] = categories.getOrDefault(row.cell(column), -1);
      }
    }
    return values;
  }
}
