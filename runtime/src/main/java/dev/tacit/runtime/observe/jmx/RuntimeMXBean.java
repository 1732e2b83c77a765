package dev.tacit.runtime.observe.jmx;

/** {@code dev.tacit:type=Runtime}. */
@Description("All transactions of this JVM")
public interface RuntimeMXBean extends CountersMXBean {
  @Description("Starts these counters, those of every site, and the report's history from nothing")
  void reset();

  @Description("Whether transactions can run in hardware")
  boolean isHtmAvailable();

  @Description("Why transactions can or cannot run in hardware")
  String getHtmStatus();
}
