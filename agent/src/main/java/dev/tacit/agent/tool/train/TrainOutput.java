package dev.tacit.agent.tool.train;

import dev.tacit.agent.tool.train.learn.TestReport;
import dev.tacit.agent.tool.train.learn.Training;
import dev.tacit.agent.tool.train.learn.Training.SizeReport;
import dev.tacit.agent.tool.train.learn.TreeReport;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What {@code train} prints, for people and as JSON. */
final class TrainOutput {
  private TrainOutput() {}

  static String text(TreeReport tree) {
    return tree.text()
        + String.format(
            Locale.ROOT,
            "accuracy %.1f%%: %d of %d in %d-fold cross-validation, whole %ss held out\n"
                + "(%d on the training data; %d by always naming the commonest label)",
            100 * tree.accuracy(),
            tree.correct(),
            tree.examples(),
            tree.folds(),
            tree.heldOutBy(),
            tree.correctInTraining(),
            tree.majority());
  }

  static String text(Training training, Map<String, TestReport> tests, Path file) {
    StringJoiner parts = new StringJoiner("\n\n");
    training
        .trees()
        .forEach(
            (name, tree) ->
                parts.add(name + " tree, labelled by the fastest mode:\n" + text(tree)));
    tests.forEach((name, test) -> parts.add(name + " tree on the test profiles: " + text(test)));
    for (SizeReport size : training.sizes()) {
      parts.add(
          String.format(
              Locale.ROOT,
              "sizes %s at %d threads: median error %.1f%% over %d sites, whole sites held out",
              size.model().mode(),
              size.model().threads(),
              100 * size.medianError(),
              size.sites()));
    }
    return parts.add("wrote " + file + "; the default model supplies any other part").toString();
  }

  static Map<String, @Nullable Object> json(TreeReport tree) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("accuracy", tree.accuracy());
    json.put("rootFeature", tree.rootFeature());
    json.put("trainingAccuracy", (double) tree.correctInTraining() / tree.examples());
    json.put("majorityAccuracy", (double) tree.majority() / tree.examples());
    json.put("examples", tree.examples());
    json.put("folds", tree.folds());
    json.put("heldOutBy", tree.heldOutBy());
    json.put("leaves", tree.leaves());
    json.put("tree", tree.text());
    return json;
  }

  static Map<String, Object> json(Training training, Map<String, TestReport> tests, Path file) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("model", file.toString());
    training.trees().forEach((name, tree) -> json.put(name, json(tree)));
    Map<String, Object> tested = new LinkedHashMap<>();
    tests.forEach((name, test) -> tested.put(name, json(test)));
    json.put("test", tested);
    json.put("sizes", training.sizes().stream().map(TrainOutput::json).toList());
    json.put("warnings", training.warnings());
    return json;
  }

  private static String text(TestReport test) {
    StringBuilder fixed = new StringBuilder();
    test.fixedSlowdowns()
        .forEach(
            (mode, slowdown) ->
                fixed.append(String.format(Locale.ROOT, ", %.2f always %s", slowdown, mode)));
    return String.format(
        Locale.ROOT,
        """
        accuracy %.1f%%: %d of %d, from %d sites
        (%d by always naming the commonest label)
        time over the fastest mode's: %.2f by the tree%s\
        """,
        100 * test.accuracy(),
        test.correct(),
        test.examples(),
        test.sites(),
        test.majority(),
        test.slowdown(),
        fixed);
  }

  private static Map<String, Object> json(TestReport test) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("accuracy", test.accuracy());
    json.put("majorityAccuracy", (double) test.majority() / test.examples());
    json.put("examples", test.examples());
    json.put("sites", test.sites());
    json.put("slowdown", test.slowdown());
    Map<String, Object> fixed = new LinkedHashMap<>();
    test.fixedSlowdowns().forEach((mode, slowdown) -> fixed.put(mode.name(), slowdown));
    json.put("fixedSlowdowns", fixed);
    return json;
  }

  private static Map<String, Object> json(SizeReport size) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("mode", size.model().mode());
    json.put("threads", size.model().threads());
    json.put("sites", size.sites());
    json.put("medianError", size.medianError());
    return json;
  }
}
