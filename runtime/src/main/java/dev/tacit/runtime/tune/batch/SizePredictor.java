package dev.tacit.runtime.tune.batch;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.Model;
import dev.tacit.runtime.tune.mode.SizeModel;
import java.util.Comparator;
import java.util.List;

/** Answers how much work one transaction should hold, from the size model that fits best. */
public final class SizePredictor {
  /** Advice costs its reader an edit, so it is given only when the size is off by this factor. */
  private static final double WORTH_ADVICE = 2;

  private final List<SizeModel> models;

  /** Uses the model's size models, and the default's for what it lacks. */
  public SizePredictor(Model model) {
    models = model.orElse(Model.standard()).sizes();
  }

  /**
   * The best size in bytecodes, by the model whose thread count is nearest in ratio. A mode with no
   * model of its own uses that of STM.
   */
  public double size(Mode mode, Features features) {
    double threads = Math.max(1, features.threads());
    return models.stream()
        .filter(model -> model.mode() == mode)
        .min(
            Comparator.comparingDouble(
                model -> Math.max(model.threads() / threads, threads / model.threads())))
        .map(model -> model.predict(features))
        .orElseGet(() -> size(Mode.STM, features));
  }

  /** How many iterations with these features belong in one transaction: at least 1. */
  public int iterations(Mode mode, Features iteration) {
    long count = Math.round(size(mode, iteration) / Math.max(1, iteration.size()));
    return (int) Math.max(1, Math.min(count, Integer.MAX_VALUE));
  }

  /** Says in words whether merging or splitting an atomic method would pay. */
  public String advice(Mode mode, Features features) {
    double best = size(mode, features);
    if (best < 1) {
      return "none: the site is outside the range of the size model";
    }
    String grounds = "size " + Math.round(features.size()) + ", predicted best " + Math.round(best);
    if (features.size() > WORTH_ADVICE * best) {
      return "split, if its parts need not be atomic together: " + grounds;
    }
    double merged = features.size() + features.distance() + features.nextSize();
    if (features.size() * WORTH_ADVICE < best && features.nextSize() > 0 && merged <= best) {
      return "merge with the transaction that follows: " + grounds;
    }
    return "keep: " + grounds;
  }
}
