package dev.tacit.agent.tool.train.learn;

import dev.tacit.agent.tool.train.learn.ProfileFile.Entry;
import dev.tacit.agent.tool.train.learn.Training.SizeReport;
import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.DecisionTree;
import dev.tacit.runtime.tune.mode.Model;
import dev.tacit.runtime.tune.mode.SizeModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Learns every part of a model that the profiles have enough rows for. Labels come from timings.
 */
public final class ProfileTrainer {
  /** Total, so that neither the order of rows nor that of files can change a sum. */
  private static final Comparator<ProfileRow> ORDER =
      Comparator.comparing(ProfileRow::site)
          .thenComparingInt(ProfileRow::threads)
          .thenComparing(ProfileRow::toString);

  private final List<Entry> entries;
  private final Place end;
  private final Map<String, TreeReport> trees = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> shortfalls = new ArrayList<>();

  private ProfileTrainer(List<Entry> entries, Place end) {
    this.entries = entries;
    this.end = end;
  }

  /**
   * Learns from one file or more.
   *
   * @throws IOException for bad input or too few rows, naming the file, the line and the cause
   */
  public static Training train(List<Path> files) throws IOException {
    return train(files, Set.of());
  }

  /** The same, with mode trees that do not ask about the ignored features. */
  public static Training train(List<Path> files, Set<Feature> ignored) throws IOException {
    return read(files).learn(ignored);
  }

  /**
   * Tests each mode tree of a model, under the name "hardware" or "software", on other profiles.
   *
   * @throws IOException for bad input, or if there is nothing to test a tree on
   */
  public static Map<String, TestReport> test(Model model, List<Path> files) throws IOException {
    ProfileTrainer profiles = read(files);
    Map<String, TestReport> reports = new LinkedHashMap<>();
    profiles.test("hardware", model.hardware(), Model.HARDWARE_MODES, reports);
    profiles.test("software", model.software(), Model.SOFTWARE_MODES, reports);
    if (reports.isEmpty()) {
      throw profiles.end.error(
          "too few rows: no site has rows in two modes of a learned tree, at one thread count");
    }
    return reports;
  }

  private void test(
      String name,
      @Nullable DecisionTree<Mode> tree,
      List<Mode> modes,
      Map<String, TestReport> reports) {
    TestReport report = tree == null ? null : TestReport.of(tree, races(modes));
    if (report != null) {
      reports.put(name, report);
    }
  }

  private static ProfileTrainer read(List<Path> files) throws IOException {
    List<ProfileFile> profiles = new ArrayList<>();
    for (Path file : files) {
      profiles.add(ProfileFile.read(file));
    }
    List<Entry> entries =
        profiles.stream()
            .flatMap(profile -> profile.entries().stream())
            .sorted(Comparator.comparing(Entry::row, ORDER))
            .toList();
    return new ProfileTrainer(entries, profiles.get(profiles.size() - 1).end());
  }

  private Training learn(Set<Feature> ignored) throws IOException {
    DecisionTree<Mode> hardware = modeTree("hardware", Model.HARDWARE_MODES, ignored);
    DecisionTree<Mode> software = modeTree("software", Model.SOFTWARE_MODES, ignored);
    List<SizeReport> sizes = sizeModels();
    if (trees.isEmpty() && sizes.isEmpty()) {
      throw end.error("too few rows: " + String.join("; ", shortfalls));
    }
    Model model = new Model(hardware, software, sizes.stream().map(SizeReport::model).toList());
    return new Training(model, trees, sizes, List.copyOf(warnings));
  }

  /** Each site and thread count that ran in two or more of the modes. */
  private List<Race> races(List<Mode> modes) {
    List<Race> races = new ArrayList<>();
    for (List<Entry> runs : groups(entries, row -> List.of(row.site(), row.threads()))) {
      List<ProfileRow> rows =
          modes.stream()
              .map(mode -> inMode(runs, mode))
              .filter(ofMode -> !ofMode.isEmpty())
              .map(ProfileTrainer::merge)
              .toList();
      if (rows.size() > 1) {
        races.add(new Race(rows));
      }
    }
    return races;
  }

  private @Nullable DecisionTree<Mode> modeTree(
      String name, List<Mode> modes, Set<Feature> ignored) {
    List<Example> examples = new ArrayList<>();
    for (Race race : races(modes)) {
      Features shown =
          Features.from(each -> ignored.contains(each) ? 0 : race.features().get(each));
      examples.add(Dataset.example(shown, modes.indexOf(race.winner()), race.site()));
    }
    Dataset data = Dataset.ofFeatures(modes, examples);
    if (examples.size() < Dataset.FEWEST_EXAMPLES || data.groups() < 2) {
      String shortfall =
          "the %s tree needs %s pairs of rows in two of %s from 2 sites or more, and has %s from %s"
              .formatted(name, Dataset.FEWEST_EXAMPLES, modes, examples.size(), data.groups());
      fallShort(
          shortfall,
          entries.stream()
              .filter(entry -> entry.row().mode() != Mode.STM && modes.contains(entry.row().mode()))
              .toList());
      return null;
    }
    Node tree = C45.learn(data);
    trees.put(name, TreeReport.of(tree, data, "site"));
    return tree.toDecisionTree(modes);
  }

  private List<SizeReport> sizeModels() {
    List<Entry> loops =
        entries.stream()
            .filter(entry -> entry.row().bestSize() > 0)
            .sorted(
                Comparator.comparing(
                    Entry::row,
                    Comparator.comparing(ProfileRow::mode).thenComparingInt(ProfileRow::threads)))
            .toList();
    List<SizeReport> reports = new ArrayList<>();
    for (List<Entry> scope : groups(loops, row -> List.of(row.mode(), row.threads()))) {
      List<ProfileRow> rows =
          groups(scope, ProfileRow::site).stream().map(ProfileTrainer::merge).toList();
      String name =
          "the size model for %s at %s threads"
              .formatted(rows.get(0).mode(), rows.get(0).threads());
      if (rows.size() < LeastSquares.FEWEST_ROWS) {
        fallShort(
            "%s needs %s sites with a best_size, and has %s"
                .formatted(name, LeastSquares.FEWEST_ROWS, rows.size()),
            scope);
        continue;
      }
      Place place = scope.get(0).place();
      SizeModel model =
          SizeLearner.learn(
              rows, cause -> warnings.add(place.note(cause + ", so " + name + " leaves it out")));
      reports.add(new SizeReport(model, rows.size(), SizeLearner.crossValidatedError(rows)));
    }
    return reports;
  }

  /** A part that no row was meant for is not worth a warning. */
  private void fallShort(String shortfall, List<Entry> meantForIt) {
    shortfalls.add(shortfall);
    if (!meantForIt.isEmpty()) {
      warnings.add(meantForIt.get(0).place().note("too few rows: " + shortfall));
    }
  }

  private static List<Entry> inMode(List<Entry> entries, Mode mode) {
    return entries.stream().filter(entry -> entry.row().mode() == mode).toList();
  }

  private static <K> Collection<List<Entry>> groups(
      List<Entry> entries, Function<ProfileRow, K> key) {
    return entries.stream()
        .collect(
            Collectors.groupingBy(
                entry -> key.apply(entry.row()), LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Joins runs of one site, mode and thread count, weighted by their commits. */
  private static ProfileRow merge(List<Entry> runs) {
    ProfileRow first = runs.get(0).row();
    Features features = Features.from(feature -> mean(runs, row -> row.features().get(feature)));
    return new ProfileRow(
        first.site(),
        first.mode(),
        features,
        runs.stream().mapToLong(run -> run.row().commits()).sum(),
        mean(runs, ProfileRow::nanosPerCommit),
        mean(runs, ProfileRow::bestSize));
  }

  /** A running mean, which keeps equal values exactly as they are. */
  private static double mean(List<Entry> runs, ToDoubleFunction<ProfileRow> value) {
    double mean = 0;
    double weight = 0;
    for (Entry run : runs) {
      weight += (double) run.row().commits();
      mean += (value.applyAsDouble(run.row()) - mean) * (run.row().commits() / weight);
    }
    return mean;
  }
}
