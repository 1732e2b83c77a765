package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.site.Counts;

/** Shows {@link Counts} as attributes. */
abstract class CountersBean implements CountersMXBean {
  abstract Counts counters();

  @Override
  public long getCommits() {
    return counters().commits();
  }

  @Override
  public long getAborts() {
    return counters().aborts();
  }

  @Override
  public long getRollbacks() {
    return counters().rollbacks();
  }

  @Override
  public long getIrrevocableCommits() {
    return counters().irrevocableCommits();
  }

  @Override
  public long getSerialCommits() {
    return counters().serialCommits();
  }

  @Override
  public long getHtmCommits() {
    return counters().htmCommits();
  }

  @Override
  public long getOptimisticCommits() {
    return counters().optimisticCommits();
  }
}
