package dev.tacit.runtime.observe.monitor;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.observe.report.Snapshot;
import dev.tacit.runtime.tune.Control;
import dev.tacit.runtime.tune.batch.SizeAdvice;
import java.util.List;
import java.util.function.Function;

/** What one site has done since its last reset. A reset leaves the engine's own counters alone. */
public final class SiteRecord {
  private static final long PERIOD_NANOS = 10_000_000_000L;

  private final Site site;
  private final String name;
  private long since = Control.START_NANOS;
  private Counts baseline = Counts.ZERO;
  private boolean wasTimed;
  private SampleTally whole = new SampleTally();

  // Only a sample starts a new period, so a site that seldom runs keeps its latest figures.
  private SampleTally thisPeriod = new SampleTally();
  private SampleTally lastPeriod = new SampleTally();
  private long periodStart = System.nanoTime();

  SiteRecord(Site site, String name) {
    this.site = site;
    this.name = name;
  }

  public Site site() {
    return site;
  }

  public String name() {
    return name;
  }

  public synchronized Counts counters() {
    return site.counts().minus(baseline);
  }

  synchronized void add(Sample sample) {
    long now = System.nanoTime();
    if (now - periodStart >= PERIOD_NANOS && sample.weight() > 0) {
      lastPeriod = now - periodStart < 2 * PERIOD_NANOS ? thisPeriod : new SampleTally();
      thisPeriod = new SampleTally();
      periodStart = now;
    }
    boolean isFirstCall = !wasTimed && sample.weight() > 0;
    wasTimed |= isFirstCall;
    whole.add(sample, isFirstCall);
    thisPeriod.add(sample, isFirstCall);
  }

  public synchronized void reset() {
    since = System.nanoTime();
    baseline = site.counts();
    whole = new SampleTally();
    thisPeriod = new SampleTally();
    lastPeriod = new SampleTally();
  }

  /** Reads from all samples since the last reset. */
  public synchronized <T> T whole(Function<SampleTally, T> reading) {
    return reading.apply(whole);
  }

  /** The samples of the last ten to twenty seconds in which the site ran. */
  public synchronized SampleTally recent() {
    SampleTally recent = new SampleTally();
    recent.addAll(lastPeriod);
    recent.addAll(thisPeriod);
    return recent;
  }

  synchronized Snapshot.Site snapshot(long now) {
    SampleTally recent = recent();
    List<Snapshot.Conflict> recentConflicts = recent.conflicts();
    return new Snapshot.Site(
        name,
        now - since,
        counters(),
        site.currentMode().name(),
        site.modeReason(),
        site.irrevocableCause(),
        whole.latency(),
        whole.meanReadSet(),
        whole.meanWriteSet(),
        SizeAdvice.batchSize(site),
        whole.conflicts(),
        recent.percentile(99),
        recentConflicts.isEmpty() ? "" : recentConflicts.get(0).location());
  }
}
