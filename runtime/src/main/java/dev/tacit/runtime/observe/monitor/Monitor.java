package dev.tacit.runtime.observe.monitor;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.observe.report.Snapshot;
import dev.tacit.runtime.tune.Control;
import dev.tacit.runtime.tune.SampleListener;
import dev.tacit.runtime.tune.Scheduler;
import dev.tacit.runtime.tune.SchedulerWindow;
import dev.tacit.runtime.tune.rtm.HardwareSupport;
import java.io.File;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Adds up what the controller hears. It is made with the controller, or when someone first looks,
 * so never on the way to the first commit.
 *
 * <p>The controller holds its own monitor when it calls, so none of this package's may be held
 * around {@link Control#flush()}.
 */
public final class Monitor implements SampleListener {
  private static final Monitor INSTANCE = new Monitor();

  private final SiteRecords sites = SiteRecords.follow();
  private long since = Control.START_NANOS;
  private Counts baseline = Counts.ZERO;
  private History history = new History();

  private Monitor() {}

  public static SampleListener listener() {
    return INSTANCE;
  }

  public static SiteRecords sites() {
    return INSTANCE.sites;
  }

  public static Counts totals() {
    return INSTANCE.counters();
  }

  /** Starts the totals, the history and every site again from nothing. */
  public static void reset() {
    Control.flush();
    sites().all().forEach(SiteRecord::reset);
    INSTANCE.restart();
  }

  /** The present state. It waits for no transaction, so it also shows a JVM that is stuck. */
  public static Snapshot snapshot() {
    Control.flush();
    return INSTANCE.snapshot(sites().all());
  }

  @Override
  public void sampled(Sample sample) {
    SiteRecord record = sites.find(sample.site());
    if (record != null) {
      record.add(sample);
    }
  }

  @Override
  public synchronized void window(SchedulerWindow window) {
    history.add(
        System.nanoTime() - since,
        window.measured().nanos(),
        counters(),
        window.measured().limit(),
        window.measured().throughput(),
        window.predictedThroughput());
  }

  private synchronized Counts counters() {
    return Sites.totals().minus(baseline);
  }

  private synchronized void restart() {
    since = System.nanoTime();
    baseline = Sites.totals();
    history = new History();
  }

  private synchronized Snapshot snapshot(List<SiteRecord> records) {
    long now = System.nanoTime();
    Counts totals = counters();
    List<Snapshot.Site> states = new ArrayList<>();
    for (SiteRecord record : records) {
      states.add(record.snapshot(now));
    }
    states.sort(
        Comparator.comparingLong((Snapshot.Site site) -> -site.counters().attempts())
            .thenComparing(Snapshot.Site::name));
    Scheduler scheduler = Scheduler.INSTANCE;
    double predicted = scheduler.predictedThroughput();
    return new Snapshot(
        ProcessHandle.current().pid(),
        program(),
        Runtime.version().toString(),
        System.currentTimeMillis(),
        now,
        now - since,
        totals,
        HardwareSupport.get().status(),
        new Snapshot.Scheduler(
            scheduler.policyName(),
            scheduler.limit(),
            scheduler.waiting(),
            predicted > 0 ? predicted : Double.NaN),
        states,
        history.until(now - since, totals, scheduler.limit()));
  }

  /** The launcher joins the program and its arguments with spaces, which a jar's path may have. */
  private static String program() {
    String command = System.getProperty("sun.java.command", "");
    String classPath = System.getProperty("java.class.path", "");
    if (!classPath.isEmpty() && (command + " ").startsWith(classPath + " ")) {
      return new File(classPath).getName();
    }
    return command.isBlank() ? "a JVM" : command.strip().split(" ", 2)[0];
  }
}
