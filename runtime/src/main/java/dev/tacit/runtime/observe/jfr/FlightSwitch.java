package dev.tacit.runtime.observe.jfr;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.SampleListener;
import dev.tacit.runtime.tune.SchedulerWindow;
import dev.tacit.runtime.tune.measure.SiteWindow;
import jdk.jfr.FlightRecorder;

/**
 * Passes news on to {@link FlightLog} once someone has started the flight recorder. Loading an
 * event class before that would set up much of JFR in a JVM that never records.
 */
public final class FlightSwitch implements SampleListener {
  private SampleListener target = new SampleListener() {};
  private boolean on;

  @Override
  public void sampled(Sample sample) {
    target().sampled(sample);
  }

  @Override
  public void siteWindow(SiteWindow window) {
    target().siteWindow(window);
  }

  @Override
  public void window(SchedulerWindow window) {
    target().window(window);
  }

  @Override
  public void modeChanged(Site site, SiteMode from, SiteMode to, String reason) {
    target().modeChanged(site, from, to, reason);
  }

  private SampleListener target() {
    if (!on && FlightRecorder.isInitialized()) {
      on = true;
      target = FlightLog.start();
    }
    return target;
  }
}
