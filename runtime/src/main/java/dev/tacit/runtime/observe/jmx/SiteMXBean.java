package dev.tacit.runtime.observe.jmx;

import java.util.List;
import java.util.Map;

/** {@code dev.tacit:type=Site,name=…}. A figure that no sample has told yet is 0. */
@Description("The transactions that one atomic method starts")
public interface SiteMXBean extends CountersMXBean {
  @Description("How its transactions run now: SERIAL, OPTIMISTIC, STM or HTM")
  String getMode();

  @Description("Why it runs in that mode")
  String getModeReason();

  @Description("Its latest outside effect and the line that reached it; empty if it has had none")
  String getIrrevocableCause();

  @Description(
      "The fields that it conflicts over, most frequent first, with the lines that read them")
  List<String> getTopConflicts();

  @Description("Transactions that were timed for the percentiles")
  long getLatencySamples();

  @Description("Median time from call to commit or rollback, with all waits and restarts")
  long getLatencyP50Nanos();

  @Description("90th percentile of the time from call to commit or rollback")
  long getLatencyP90Nanos();

  @Description("99th percentile of the time from call to commit or rollback")
  long getLatencyP99Nanos();

  @Description("99.9th percentile of the time from call to commit or rollback")
  long getLatencyP999Nanos();

  @Description("The longest that was timed, the first call included, which percentiles leave out")
  long getLatencyMaxNanos();

  @Description("Median latency in the last 10 to 20 seconds in which it ran")
  long getRecentLatencyP50Nanos();

  @Description("99th percentile of latency in the last 10 to 20 seconds in which it ran")
  long getRecentLatencyP99Nanos();

  @Description("Reads of fields and array elements in a transaction; 0 until some were counted")
  double getMeanReadSetSize();

  @Description("Writes of fields and array elements in a transaction")
  double getMeanWriteSetSize();

  @Description("Whether merging or splitting this site would pay; for a loop, how it is cut up")
  String getSizeAdvice();

  @Description("Iterations of this loop that share a transaction; 0 if the site is no loop")
  int getBatchSize();

  @Description("A batch size from 1 to 4096 for this loop; 0 lets Tacit choose")
  int getFixedBatchSize();

  void setFixedBatchSize(int size);

  @Description("Starts this site's counters, latencies, sizes and conflicts again from nothing")
  void reset();

  @Description("Hardware attempts that did not commit, by cause; empty on a host without RTM")
  Map<String, Long> getHtmAborts();

  @Description("Hardware attempts that a transaction may lose to conflicts; 0 without RTM")
  int getHtmRetryBudget();

  @Description("False if the sampled footprint is too large for a hardware transaction")
  boolean isHtmFits();
}
