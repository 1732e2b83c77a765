package dev.tacit.runtime.tune.mode;

import dev.tacit.runtime.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Loads and saves a model as text. docs/using/training.md gives the format. */
public final class ModelFile {
  static final String MAGIC = "tacit-model";
  static final int VERSION = 1;
  private static final long MAX_BYTES = 4 << 20;

  private ModelFile() {}

  /**
   * Reads a model, and fills in what it lacks from the default.
   *
   * @throws IOException with a message that names the file, the line and the cause
   */
  public static Model load(Path file) throws IOException {
    return ModelParser.parse(file.toString(), TextFiles.read(file, MAX_BYTES))
        .orElse(Model.standard());
  }

  /** Replaces the file atomically. */
  public static void save(Model model, Path file) throws IOException {
    TextFiles.replace(file, format(model));
  }

  /** The text that {@link #save} writes. */
  public static String format(Model model) {
    StringBuilder text = new StringBuilder(MAGIC + " " + VERSION + "\n");
    appendModeTree(text, "hardware", model.hardware());
    appendModeTree(text, "software", model.software());
    for (SizeModel size : model.sizes()) {
      text.append("\nsizes ").append(size.mode()).append(" at ").append(size.threads());
      text.append(" threads\n  LR1 = ").append(size.first());
      text.append("\n  LR2 = ").append(size.second()).append('\n');
      appendTree(text, size.tree(), "  ");
    }
    return text.append("\nend\n").toString();
  }

  private static void appendModeTree(
      StringBuilder text, String heading, @Nullable DecisionTree<?> tree) {
    if (tree != null) {
      appendTree(text.append('\n').append(heading).append('\n'), tree, "  ");
    }
  }

  private static void appendTree(StringBuilder text, DecisionTree<?> tree, String indent) {
    if (tree instanceof DecisionTree.Split<?> split) {
      String feature = indent + split.feature().key();
      String threshold = Numbers.exact(split.threshold());
      appendBranch(text.append(feature).append(" <= ").append(threshold), split.atMost(), indent);
      appendBranch(text.append(feature).append(" > ").append(threshold), split.above(), indent);
    } else {
      appendBranch(text.append(indent).append("always"), tree, indent);
    }
  }

  private static void appendBranch(StringBuilder text, DecisionTree<?> branch, String indent) {
    if (branch instanceof DecisionTree.Leaf<?> leaf) {
      text.append(": ").append(leaf.choice()).append('\n');
    } else {
      appendTree(text.append('\n'), branch, indent + "  ");
    }
  }
}
