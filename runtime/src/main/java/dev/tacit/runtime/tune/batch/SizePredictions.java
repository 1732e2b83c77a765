package dev.tacit.runtime.tune.batch;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.tune.Control;
import dev.tacit.runtime.tune.SampleListener;
import dev.tacit.runtime.tune.SiteWindow;
import dev.tacit.runtime.tune.mode.Feature;
import dev.tacit.runtime.tune.mode.Features;
import dev.tacit.runtime.tune.mode.SizePredictor;
import java.util.List;

/** Gives each loop the model's sizes once it has been probed, and tells the controller of it. */
final class SizePredictions implements SampleListener {
  private static final List<SiteMode> MODES = List.of(SiteMode.SERIAL, SiteMode.STM, SiteMode.HTM);

  @Override
  public void siteWindow(SiteWindow window) {
    Site site = window.site();
    LoopTuner tuner = LoopTuner.find(site);
    if (tuner == null) {
      return;
    }
    long trips = Math.max(1, Math.round(tuner.trips()));
    if (window.probed()) {
      Features iteration =
          window.features().with(Feature.LOOP_SIZE, window.features().size() * (double) trips);
      for (SiteMode mode : MODES) {
        tuner.search(mode).setThreads((int) iteration.threads(), () -> predict(mode, iteration));
      }
    }
    // The trees must see one size whichever mode runs, or each choice would undo itself.
    int size = tuner.best(Sites.isHardwareAvailable() ? SiteMode.HTM : SiteMode.STM);
    site.describeLoop(trips, (int) Math.min(size, trips));
  }

  private static int predict(SiteMode mode, Features iteration) {
    return new SizePredictor(Control.model()).iterations(Mode.valueOf(mode.name()), iteration);
  }
}
