package dev.tacit.runtime.tune.batch;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.site.BatchPlan;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.SiteWindow;
import dev.tacit.runtime.tune.mode.Model;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The batch sizes of one loop: predicted, then measured, apart for each mode. */
public final class LoopTuner implements BatchPlan {
  /** A tuner must not refer to its site, or the site would stay here for ever. */
  private static final Map<Site, LoopTuner> TUNERS = new WeakHashMap<>();

  private final Map<SiteMode, SizeSearch> searches = new EnumMap<>(SiteMode.class);
  private volatile int fixed;
  private volatile double trips;

  private LoopTuner() {
    for (SiteMode mode : SiteMode.values()) {
      searches.put(mode, new SizeSearch());
    }
  }

  /** The tuner of a site that is a loop's body. */
  public static synchronized LoopTuner of(Site site) {
    LoopTuner tuner = TUNERS.get(site);
    if (tuner == null) {

      tuner = new LoopTuner();
      TUNERS.put(site, tuner);
    }
    return tuner;
  }

  /** The site's tuner, or null if it is no loop's body. */
  public static synchronized @Nullable LoopTuner find(Site site) {
    return TUNERS.get(site);
  }

  @Override
  public int size(SiteMode mode) {
    int chosen = fixed;
    return chosen != 0 ? chosen : search(mode).size();
  }

  @Override
  public int stretch(SiteMode mode) {
    return fixed != 0 ? SizeSearch.LARGEST : search(mode).stretch();
  }

  @Override
  public void report(
      SiteMode mode, int size, long iterations, long startNanos, long endNanos, long trips) {
    // Racy: a lost update only delays the average.
    double known = this.trips;
    if (known != (double) trips) {
      this.trips = known == 0 ? (double) trips : known + ((double) trips - known) / 16;
    }
    if (fixed == 0) {
      search(mode).report(size, iterations, startNanos, endNanos);
    }
  }

  /** The size in use, apart from experiments. */
  public int best(SiteMode mode) {
    int chosen = fixed;
    return chosen != 0 ? chosen : search(mode).best();
  }

  /** The size that a whole search has found best, or 0 if none has ended yet. */
  public int measuredBest(SiteMode mode) {
    return search(mode).hasSettled() ? Math.min(search(mode).best(), (int) Math.ceil(trips)) : 0;
  }

  /** The size that the user has set, or 0. */
  public int fixed() {
    return fixed;
  }

  /** Sets the size for all modes; 0 leaves it to the search again. */
  public void fix(int size) {
    if (size < 0 || size > SizeSearch.LARGEST) {
      throw new IllegalArgumentException(
          "a batch size must be from 1 to "
              + SizeSearch.LARGEST
              + ", or 0 to let Tacit choose, not "
              + size);
    }
    fixed = size;
  }

  /** Takes in a window of the loop's site. Only the controller calls it. */
  public void observe(SiteWindow window, Model model, Arbiter arbiter) {
    long length = Math.max(1, Math.round(trips));
    Features iteration =
        window.features().with(Feature.LOOP_SIZE, window.features().size() * (double) length);
    if (fixed == 0) {
      search(window.mode()).endWindow();
    }
    searches.forEach(
        (mode, search) ->
            search.setThreads(
                (int) iteration.threads(),
                () ->
                    window.probed()
                        ? new SizePredictor(model).iterations(Mode.valueOf(mode.name()), iteration)
                        : 0,
                arbiter));
    // The trees must see one size whichever mode runs, or each choice would undo itself.
    int size = best(Sites.isHardwareAvailable() ? SiteMode.HTM : SiteMode.STM);
    window.site().describeLoop(length, (int) Math.min(size, length));
  }

  SizeSearch search(SiteMode mode) {
    return Objects.requireNonNull(searches.get(mode));
  }
}
