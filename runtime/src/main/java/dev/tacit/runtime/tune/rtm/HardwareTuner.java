package dev.tacit.runtime.tune.rtm;

import dev.tacit.runtime.core.engine.rtm.AbortCause;
import dev.tacit.runtime.core.engine.rtm.HardwareSite;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.tune.experiment.Workers;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.SiteWindow;
import dev.tacit.runtime.tune.rtm.model.Footprint;
import dev.tacit.runtime.tune.rtm.model.HardwareAdvice;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;

/**
 * Gives each site the analytical model's advice, from the controller's samples. The model and the
 * probe of the host are too slow for the controller's thread, so they run on one of their own.
 */
public final class HardwareTuner {
  /**
   * Samples count fields and elements, not lines. An object's fields share one, as neighbours do.
   */
  private static final double LOCATIONS_PER_LINE = 4;

  /** Fewer conflicts than this say too little to change a budget. */
  private static final int CONFLICTS_PER_ADVICE = 100;

  /** A footprint that has changed by less than this share keeps its advice. */
  private static final double NOTABLE_CHANGE = 0.2;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** What each site's latest advice rested on. Only the worker uses it. */
  private final Map<Site, Basis> advised = new WeakHashMap<>();

  /** Windows that come while the worker is far behind are dropped; later ones say the same. */
  private final Executor worker = Workers.named("tacit-htm");

  private record Basis(int linesRead, int linesWritten, long attempts, long conflicts) {}

  /** Called when a site is linked, on a host that may have RTM. */
  public static void prepare(Site site) {

    if (site.mode() == SiteMode.HTM) {
      probeHost();
      // Hardware takes no samples, and the controller starts with the first.
      site.requestSample();
    }
  }

  /** Takes in a window of one site. */
  public void observe(SiteWindow window) {
    HardwareSite hardware = window.site().htm;
    if (hardware != null) {
      hardware.resume();
    }
    SiteMode mode = window.site().mode();
    if (mode == SiteMode.HTM || mode == SiteMode.AUTO) {
      worker.execute(() -> tune(window));
    }
  }

  private static boolean probeHost() {
    boolean available = HardwareSupport.get().available();
    if (available != Sites.isHardwareAvailable()) {
      Sites.setHardwareAvailable(available);
    }
    return available;
  }

  private void tune(SiteWindow window) {
    Site site = window.site();
    HardwareSite hardware = site.htm;
    if (!probeHost() || hardware == null || !window.probed()) {
      return;
    }
    Features features = window.features();
    double scale = site.iterationsPerTransaction() / LOCATIONS_PER_LINE;
    int written = (int) Math.ceil(features.writeSet() * scale);
    // Most of what is written has been read first.
    int read = Math.max(0, (int) Math.ceil(features.readSet() * scale) - written);
    long conflicts = hardware.aborts(AbortCause.CONFLICT);
    long attempts = conflicts + site.htmCommits.sum();
    Basis last = advised.getOrDefault(site, new Basis(-1, -1, 0, 0));
    boolean contended = conflicts - last.conflicts >= CONFLICTS_PER_ADVICE;
    if (!contended && isNear(read, last.linesRead) && isNear(written, last.linesWritten)) {
      return;
    }
    double conflictProbability =
        contended ? (double) (conflicts - last.conflicts) / (attempts - last.attempts) : 0;
    HardwareAdvice advice =
        HardwareAdvice.of(
            new Footprint(
                read,
                written,
                Math.max(2, Math.min(CORES, (int) features.threads())),
                features.size() * site.iterationsPerTransaction() / Features.BYTECODES_PER_NANO,
                conflictProbability));
    hardware.advise(advice.fits(), contended ? advice.retryBudget() : hardware.budget());
    advised.put(
        site,
        contended
            ? new Basis(read, written, attempts, conflicts)
            : new Basis(read, written, last.attempts, last.conflicts));
  }

  private static boolean isNear(int lines, int earlier) {
    return Math.abs(lines - earlier) <= NOTABLE_CHANGE * earlier;
  }
}
