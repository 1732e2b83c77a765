package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.observe.monitor.Monitor;
import dev.tacit.runtime.tune.rtm.HardwareSupport;

/** The totals of all sites. */
final class RuntimeBean extends CountersBean implements RuntimeMXBean {
  @Override
  Counts counters() {
    return Monitor.totals();
  }

  @Override
  public void reset() {
    Monitor.reset();
  }

  @Override
  public boolean isHtmAvailable() {
    return HardwareSupport.get().available();
  }

  @Override
  public String getHtmStatus() {
    return HardwareSupport.get().status();
  }
}
