package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.observe.monitor.SampleTally;
import dev.tacit.runtime.observe.monitor.SiteRecord;
import dev.tacit.runtime.tune.Control;
import dev.tacit.runtime.tune.batch.SizeAdvice;
import java.util.List;
import java.util.Map;

/** One site. */
final class SiteBean extends CountersBean implements SiteMXBean {
  private final SiteRecord record;
  private final Site site;

  SiteBean(SiteRecord record) {
    this.record = record;
    this.site = record.site();
  }

  @Override
  Counts counters() {
    return record.counters();
  }

  @Override
  public String getMode() {
    return site.currentMode().name();
  }

  @Override
  public String getModeReason() {
    return site.modeReason();
  }

  @Override
  public String getIrrevocableCause() {
    return site.irrevocableCause();
  }

  @Override
  public List<String> getTopConflicts() {
    return upToDate().whole(SampleTally::conflicts).stream()
        .map(conflict -> conflict.location() + ": " + conflict.samples() + " sampled")
        .toList();
  }

  @Override
  public long getLatencySamples() {
    return upToDate().whole(SampleTally::timed);
  }

  @Override
  public long getLatencyP50Nanos() {
    return percentile(50);
  }

  @Override
  public long getLatencyP90Nanos() {
    return percentile(90);
  }

  @Override
  public long getLatencyP99Nanos() {
    return percentile(99);
  }

  @Override
  public long getLatencyP999Nanos() {
    return percentile(99.9);
  }

  @Override
  public long getLatencyMaxNanos() {
    return (long) orZero(upToDate().whole(SampleTally::max));
  }

  @Override
  public long getRecentLatencyP50Nanos() {
    return (long) orZero(upToDate().recent().percentile(50));
  }

  @Override
  public long getRecentLatencyP99Nanos() {
    return (long) orZero(upToDate().recent().percentile(99));
  }

  @Override
  public double getMeanReadSetSize() {
    return orZero(upToDate().whole(SampleTally::meanReadSet));
  }

  @Override
  public double getMeanWriteSetSize() {
    return orZero(upToDate().whole(SampleTally::meanWriteSet));
  }

  @Override
  public String getSizeAdvice() {
    return SizeAdvice.of(site, Control.features(site), Control.model());
  }

  @Override
  public int getBatchSize() {
    return SizeAdvice.batchSize(site);
  }

  @Override
  public int getFixedBatchSize() {
    return SizeAdvice.fixedBatchSize(site);
  }

  @Override
  public void setFixedBatchSize(int size) {
    SizeAdvice.fixBatchSize(site, size);
  }

  @Override
  public void reset() {
    upToDate().reset();
  }

  private long percentile(double percent) {
    return (long) orZero(upToDate().whole(tally -> tally.percentile(percent)));
  }

  /** So that a call which has returned is in the figures, if it was sampled. */
  private SiteRecord upToDate() {
    Control.flush();
    return record;
  }

  /** Bridges from JMX to JSON fail on NaN. */
  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }

  @Override
  public Map<String, Long> getHtmAborts() {
    return site.htm == null ? Map.of() : site.htm.aborts();
  }

  @Override
  public int getHtmRetryBudget() {
    return site.htm == null ? 0 : site.htm.budget();
  }

  @Override
  public boolean isHtmFits() {
    return site.htm == null || site.htm.fits();
  }
}
