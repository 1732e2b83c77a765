package dev.tacit.runtime.observe.jfr;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Frequency;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Percentage;
import jdk.jfr.Period;
import jdk.jfr.SettingDefinition;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/** Tacit's JFR events. They have no stack trace, which would be the controller's. */
final class FlightEvents {
  private FlightEvents() {}

  @Name("dev.tacit.SlowTransaction")
  @Label("Slow Transaction")
  @Description("A sampled transaction that took long, other than by sleeping in retry()")
  @Category("Tacit")
  @StackTrace(false)
  static final class SlowTransaction extends Event {
    @Label("Site")
    @Nullable String site;

    @Label("Latency")
    @Timespan
    long latency;

    @Label("Wait for Admission")
    @Timespan
    long admission;

    @Label("Time in Aborted Attempts")
    @Timespan
    long wasted;

    @Label("Aborts")
    int aborts;

    @Label("Path of the Last Attempt")
    @Nullable String path;

    @Label("Committed")
    boolean committed;

    @Label("Last Conflict")
    @Nullable String conflict;

    /** JFR's own threshold applies to an event's duration, and this one is written afterwards. */
    @SettingDefinition
    @Label("Slower Than")
    boolean slowerThan(LatencySetting setting) {
      return latency >= setting.nanos();
    }
  }

  @Name("dev.tacit.AbortStorm")
  @Label("Abort Storm")
  @Description("A site had conflicts, and lost at least 100 attempts and a quarter of all")
  @Category("Tacit")
  @StackTrace(false)
  @Period("1 s")
  static final class AbortStorm extends Event {
    @Label("Site")
    @Nullable String site;

    @Label("Commits")
    long commits;

    @Label("Aborts")
    long aborts;

    @Label("Last Conflict")
    @Nullable String conflict;
  }

  @Name("dev.tacit.Irrevocable")
  @Label("Irrevocable Transactions")
  @Description("Transactions of one site that ran alone because of an outside effect")
  @Category("Tacit")
  @StackTrace(false)
  @Period("1 s")
  static final class Irrevocable extends Event {
    @Label("Site")
    @Nullable String site;

    @Label("Commits")
    long commits;

    @Label("Last Cause")
    @Nullable String cause;
  }

  @Name("dev.tacit.LimitChange")
  @Label("Limit Change")
  @Description("The scheduler changed how many transactions may run at once")
  @Category("Tacit")
  @StackTrace(false)
  static final class LimitChange extends Event {
    @Label("Policy")
    @Nullable String policy;

    @Label("Old Limit")
    int oldLimit;

    @Label("New Limit")
    int newLimit;

    @Label("Threads")
    int threads;

    @Label("Waiting Threads")
    int waiting;

    @Label("Commit Ratio")
    @Percentage
    double commitRatio;

    @Label("Measured Throughput")
    @Frequency
    double measuredThroughput;

    @Label("Predicted Throughput")
    @Frequency
    double predictedThroughput;
  }

  @Name("dev.tacit.ModeChange")
  @Label("Mode Change")
  @Description("A site's transactions run in another mode from now on")
  @Category("Tacit")
  @StackTrace(false)
  static final class ModeChange extends Event {
    @Label("Site")
    @Nullable String site;

    @Label("Old Mode")
    @Nullable String oldMode;

    @Label("New Mode")
    @Nullable String newMode;

    @Label("Reason")
    @Nullable String reason;
  }

  @Name("dev.tacit.SiteStatistics")
  @Label("Site Statistics")
  @Description("What a site has done since the start, or since its last reset")
  @Category("Tacit")
  @StackTrace(false)
  @Period("endChunk")
  static final class SiteStatistics extends Event {
    @Label("Site")
    @Nullable String site;

    @Label("Mode")
    @Nullable String mode;

    @Label("Commits")
    long commits;

    @Label("Aborts")
    long aborts;

    @Label("Rollbacks")
    long rollbacks;

    @Label("Irrevocable Commits")
    long irrevocableCommits;

    @Label("Optimistic Commits")
    long optimisticCommits;

    @Label("Median Latency")
    @Timespan
    long latencyP50;

    @Label("99th Percentile of Latency")
    @Timespan
    long latencyP99;
  }
}
