package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.measure.SiteWindow;

/**
 * Hears what the controller hears and decides. Calls come one at a time, from the controller's
 * thread or from one in {@link Control#flush()}. They must be quick, and start no transaction.
 */
public interface SampleListener {
  /** One transaction. The sample is reused once this returns. */
  default void sampled(Sample sample) {}

  /** One window of a site that committed something in it. */
  default void siteWindow(SiteWindow window) {}

  /** One window in which some transaction ran, with the policy's decision. */
  default void window(SchedulerWindow window) {}

  /** A site has a new {@link Site#currentMode()}. Short trials of another mode do not count. */
  default void modeChanged(Site site, SiteMode from, SiteMode to, String reason) {}
}
