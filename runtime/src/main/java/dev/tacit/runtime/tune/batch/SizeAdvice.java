package dev.tacit.runtime.tune.batch;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.Model;
import org.jspecify.annotations.Nullable;

/** What a site's bean says about the size of its transactions. */
public final class SizeAdvice {
  private SizeAdvice() {}

  /** For an atomic method, whether merging or splitting would pay; for a loop, how it is cut up. */
  public static String of(Site site, @Nullable Features features, Model model) {
    SiteMode mode = site.currentMode();
    LoopTuner tuner = LoopTuner.find(site);
    if (tuner != null) {
      return "batched: up to "
          + tuner.best(mode)
          + " iterations a transaction; "
          + origin(tuner, mode);
    }

    return features == null
        ? "none: not yet measured"
        : new SizePredictor(model).advice(Mode.valueOf(mode.name()), features);
  }

  /** The iterations that share a transaction, apart from experiments; 0 if the site is no loop. */
  public static int batchSize(Site site) {
    LoopTuner tuner = LoopTuner.find(site);
    return tuner == null ? 0 : tuner.best(site.currentMode());
  }

  /** The batch size that the user has set, or 0. */
  public static int fixedBatchSize(Site site) {
    LoopTuner tuner = LoopTuner.find(site);
    return tuner == null ? 0 : tuner.fixed();
  }

  /**
   * Sets a loop's batch size; 0 leaves it to Tacit again.
   *
   * @throws IllegalArgumentException if the size is out of range, or the site is no loop
   */
  public static void fixBatchSize(Site site, int size) {
    LoopTuner tuner = LoopTuner.find(site);
    if (tuner == null) {
      throw new IllegalArgumentException(
          site.name() + " is not the body of a Tacit.forRange or Tacit.forEach");
    }
    tuner.fix(size);
  }

  private static String origin(LoopTuner tuner, SiteMode mode) {
    if (tuner.fixed() != 0) {
      return "set by FixedBatchSize";
    }
    int predicted = tuner.search(mode).predicted();
    return predicted == 0 ? "the model has not yet been asked" : "the model predicted " + predicted;
  }
}
