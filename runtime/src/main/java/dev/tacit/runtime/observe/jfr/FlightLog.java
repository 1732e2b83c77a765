package dev.tacit.runtime.observe.jfr;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.observe.monitor.Monitor;
import dev.tacit.runtime.observe.monitor.SiteRecord;
import dev.tacit.runtime.observe.report.Snapshot;
import dev.tacit.runtime.tune.Control;
import dev.tacit.runtime.tune.SampleListener;
import dev.tacit.runtime.tune.SchedulerWindow;
import dev.tacit.runtime.tune.measure.SiteWindow;
import dev.tacit.runtime.tune.measure.Window;
import java.util.HashMap;
import java.util.Map;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;

/** Turns the controller's news into {@link FlightEvents}. No application thread writes one. */
final class FlightLog implements SampleListener {
  private static final int STORM_ABORTS = 100;
  private static final double STORM_SHARE = 0.25;

  private final EventType slowType = EventType.getEventType(FlightEvents.SlowTransaction.class);
  private final EventType stormType = EventType.getEventType(FlightEvents.AbortStorm.class);
  private final EventType irrevocableType = EventType.getEventType(FlightEvents.Irrevocable.class);

  // Events that gather windows, until JFR's periodic thread commits them.
  private final Map<Site, FlightEvents.AbortStorm> storms = new HashMap<>();
  private final Map<Site, FlightEvents.Irrevocable> irrevocables = new HashMap<>();

  private FlightLog() {}

  static SampleListener start() {
    FlightLog log = new FlightLog();
    FlightRecorder.register(FlightEvents.LimitChange.class);
    FlightRecorder.register(FlightEvents.ModeChange.class);
    FlightRecorder.addPeriodicEvent(FlightEvents.AbortStorm.class, log::commitStorms);
    FlightRecorder.addPeriodicEvent(FlightEvents.Irrevocable.class, log::commitIrrevocables);
    FlightRecorder.addPeriodicEvent(FlightEvents.SiteStatistics.class, log::endChunk);
    return log;
  }

  @Override
  public void sampled(Sample sample) {
    if (slowType.isEnabled() && !sample.slept() && sample.path() != Sample.Path.PROBE) {
      FlightEvents.SlowTransaction event = new FlightEvents.SlowTransaction();
      event.site = nameOf(sample.site());
      event.latency = sample.latencyNanos();
      event.admission = sample.waitNanos();
      event.wasted = sample.wastedNanos();
      event.aborts = sample.aborts();
      event.path = sample.path().name();
      event.committed = sample.committed();
      event.conflict = sample.conflict();
      event.commit();
    }
    if (stormType.isEnabled() && sample.conflict() != null) {
      synchronized (this) {
        storm(sample.site()).conflict = sample.conflict();
      }
    }
  }

  @Override
  public synchronized void siteWindow(SiteWindow window) {
    Site site = window.site();
    Counts counts = window.counts();
    if (stormType.isEnabled() && (counts.aborts() > 0 || storms.containsKey(site))) {
      FlightEvents.AbortStorm storm = storm(site);
      storm.commits += counts.commits();
      storm.aborts += counts.aborts();
      storm.end();
    }
    if (irrevocableType.isEnabled() && counts.irrevocableCommits() > 0) {
      FlightEvents.Irrevocable event = irrevocables.get(site);
      if (event == null) {
        event = new FlightEvents.Irrevocable();
        event.site = nameOf(site);
        event.begin();
        irrevocables.put(site, event);
      }
      event.commits += counts.irrevocableCommits();
      event.cause = site.irrevocableCause();
      event.end();
    }
  }

  @Override
  public void window(SchedulerWindow decision) {
    Window window = decision.measured();
    if (decision.nextLimit() != window.limit()) {
      FlightEvents.LimitChange event = new FlightEvents.LimitChange();
      event.policy = decision.policy();
      event.oldLimit = window.limit();
      event.newLimit = decision.nextLimit();
      event.threads = window.threads();
      event.waiting = decision.waiting();
      event.commitRatio = window.commitRatio();
      event.measuredThroughput = window.throughput();
      event.predictedThroughput = decision.predictedThroughput();
      event.commit();
    }
  }

  @Override
  public void modeChanged(Site site, SiteMode from, SiteMode to, String reason) {
    FlightEvents.ModeChange event = new FlightEvents.ModeChange();
    event.site = nameOf(site);
    event.oldMode = from.name();
    event.newMode = to.name();
    event.reason = reason;
    event.commit();
  }

  private FlightEvents.AbortStorm storm(Site site) {
    FlightEvents.AbortStorm storm = storms.get(site);
    if (storm == null) {
      storm = new FlightEvents.AbortStorm();
      storm.site = nameOf(site);
      storm.begin();
      storms.put(site, storm);
    }
    return storm;
  }

  private synchronized void commitStorms() {
    for (FlightEvents.AbortStorm storm : storms.values()) {
      // Without a conflict, the aborts are waits in retry().
      if (storm.conflict != null
          && storm.aborts >= STORM_ABORTS
          && storm.aborts >= STORM_SHARE * (storm.aborts + storm.commits)) {
        storm.commit();
      }
    }
    storms.clear();
  }

  private synchronized void commitIrrevocables() {
    irrevocables.values().forEach(FlightEvents.Irrevocable::commit);
    irrevocables.clear();
  }

  /** Also commits what is gathering, or a recording would lack its last second. */
  private void endChunk() {
    Control.endWindow();
    for (Snapshot.Site site : Monitor.snapshot().sites()) {
      FlightEvents.SiteStatistics event = new FlightEvents.SiteStatistics();
      event.site = site.name();
      event.mode = site.mode();
      event.commits = site.counters().commits();
      event.aborts = site.counters().aborts();
      event.rollbacks = site.counters().rollbacks();
      event.irrevocableCommits = site.counters().irrevocableCommits();
      event.optimisticCommits = site.counters().optimisticCommits();
      event.latencyP50 = (long) site.latency().p50();
      event.latencyP99 = (long) site.latency().p99();
      event.commit();
    }
    commitStorms();
    commitIrrevocables();
  }

  private static String nameOf(Site site) {
    SiteRecord record = Monitor.sites().find(site);
    return record == null ? site.name() : record.name();
  }
}
