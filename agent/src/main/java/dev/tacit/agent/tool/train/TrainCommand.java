package dev.tacit.agent.tool.train;

import dev.tacit.agent.tool.common.Json;
import dev.tacit.agent.tool.train.learn.ProfileTrainer;
import dev.tacit.agent.tool.train.learn.TableTrainer;
import dev.tacit.agent.tool.train.learn.TestReport;
import dev.tacit.agent.tool.train.learn.Training;
import dev.tacit.agent.tool.train.learn.TreeReport;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.mode.ModelFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Learns a model from profiles, or a tree from any table. */
@Command(
    name = "train",
    description = "Learn a model from profiles, or a decision tree from any table.",
    customSynopsis = {
      "tacit train FILE... -o MODEL [--test FILE]... [--ignore COLUMN]... [--json]",
      "       tacit train --label COLUMN [--ignore COLUMN]... FILE [--json]"
    })
public final class TrainCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "CSV written by the agent's profile option; with --label, any table.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      description = "The file to write, for the agent's model option.")
  @Nullable Path output;

  @Option(
      names = "--test",
      paramLabel = "FILE",
      description = "A profile to test the mode trees on. Nothing is learned from it.")
  List<Path> tests = new ArrayList<>();

  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      description = "Learn a tree that predicts this column from the others.")
  @Nullable String label;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      description = "A column that the trees must not ask about.")
  List<String> ignored = new ArrayList<>();

  @Option(names = "--json", description = "Print the result as JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    out.println(label == null ? fromProfiles() : fromTable(label));
    out.flush();
    return ExitCode.OK;
  }

  private String fromTable(String column) throws IOException {
    if (output != null) {
      throw usage("--label writes no model, so it takes no -o");
    }
    if (!tests.isEmpty()) {
      throw usage("--test is for profiles, so it does not go with --label");
    }
    if (files.size() != 1) {
      throw usage("--label takes one FILE");
    }
    TreeReport report = TableTrainer.train(files.get(0), column, ignored);
    return json ? Json.write(TrainOutput.json(report)) : TrainOutput.text(report);
  }

  private String fromProfiles() throws IOException {
    if (output == null) {
      throw usage("give -o MODEL, or --label COLUMN");
    }
    Set<Feature> unused = ignored.stream().map(this::feature).collect(Collectors.toSet());
    for (Path file : Stream.concat(files.stream(), tests.stream()).toList()) {
      if (Files.exists(output) && Files.exists(file) && Files.isSameFile(file, output)) {
        throw usage("-o would overwrite the profile " + file);
      }
    }
    Training training = ProfileTrainer.train(files, unused);
    Map<String, TestReport> tested =
        tests.isEmpty() ? Map.of() : ProfileTrainer.test(training.model(), tests);
    ModelFile.save(training.model(), output);
    PrintWriter err = spec.commandLine().getErr();
    training.warnings().forEach(warning -> err.println("tacit: warning: " + warning));
    err.flush();
    return json
        ? Json.write(TrainOutput.json(training, tested, output))
        : TrainOutput.text(training, tested, output);
  }

  private Feature feature(String column) {
    for (Feature feature : Feature.values()) {
      if (feature.key().equalsIgnoreCase(column)) {
        return feature;
      }
    }
    throw usage(
        "for profiles, --ignore takes one of "
            + Stream.of(Feature.values()).map(Feature::key).toList()
            + ", not "
            + column);
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
