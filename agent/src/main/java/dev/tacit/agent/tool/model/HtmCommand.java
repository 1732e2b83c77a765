package dev.tacit.agent.tool.model;

import dev.tacit.runtime.tune.rtm.model.HtmModel;
import dev.tacit.runtime.tune.rtm.model.Prediction;
import dev.tacit.runtime.tune.rtm.model.Timing;
import dev.tacit.runtime.tune.rtm.model.Workload;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code model htm}: how a workload fares on hardware transactions. */
@Command(
    name = "htm",
    sortOptions = false,
    sortSynopsis = false,
    description = {
      "Predict the abort probability, throughput and response time of hardware transactions.",
      "Times are in any one unit.",
      Sweep.HELP
    })
final class HtmCommand implements Runnable {
  @Option(
      names = "--threads",
      paramLabel = "N",
      required = true,
      converter = Values.Ints.class,
      description = "Threads, each on a core of its own.")
  Values threads = Values.NONE;

  @Option(
      names = "--budget",
      paramLabel = "B",
      required = true,
      converter = Values.Ints.class,
      description = "Hardware attempts before a transaction takes the lock.")
  Values budget = Values.NONE;

  @Option(
      names = "--length",
      paramLabel = "L",
      required = true,
      converter = Values.Ints.class,
      description = "Distinct cache lines that a transaction accesses.")
  Values length = Values.NONE;

  @Option(
      names = "--granules",
      paramLabel = "D",
      required = true,
      converter = Values.Longs.class,
      description = "Cache lines that those are drawn from.")
  Values granules = Values.NONE;

  @Option(
      names = "--write-prob",
      paramLabel = "P",
      required = true,
      converter = Values.Reals.class,
      description = "Probability that an access writes.")
  Values writeProb = Values.NONE;

  @Option(
      names = "--time",
      paramLabel = "C",
      defaultValue = "1",
      converter = Values.Reals.class,
      description = "Time of a transaction's own work (default: ${DEFAULT-VALUE}).")
  Values time = Values.NONE;

  @Option(
      names = "--begin",
      paramLabel = "TB",
      defaultValue = "0.1",
      converter = Values.Reals.class,
      description = "Time to start a hardware attempt (default: ${DEFAULT-VALUE}).")
  Values begin = Values.NONE;

  @Option(
      names = "--commit",
      paramLabel = "TC",
      defaultValue = "0.1",
      converter = Values.Reals.class,
      description = "Time to commit one (default: ${DEFAULT-VALUE}).")
  Values commit = Values.NONE;

  @Option(
      names = "--gap",
      paramLabel = "CN",
      defaultValue = "1",
      converter = Values.Reals.class,
      description = "Time of a block outside transactions (default: ${DEFAULT-VALUE}).")
  Values gap = Values.NONE;

  @Option(
      names = "--tx-prob",
      paramLabel = "PT",
      defaultValue = "1",
      converter = Values.Reals.class,
      description = "Probability that a block is a transaction (default: ${DEFAULT-VALUE}).")
  Values txProb = Values.NONE;

  @Option(
      names = "--lock-acquire",
      paramLabel = "TA",
      defaultValue = "0",
      converter = Values.Reals.class,
      description = "Time to take the fall-back lock (default: ${DEFAULT-VALUE}).")
  Values lockAcquire = Values.NONE;

  @Option(
      names = "--lock-release",
      paramLabel = "TR",
      defaultValue = "0",
      converter = Values.Reals.class,
      description = "Time to release it (default: ${DEFAULT-VALUE}).")
  Values lockRelease = Values.NONE;

  @Mixin CacheOptions cache = new CacheOptions();
  @Mixin Sweep sweep = new Sweep();

  @Override
  public void run() {
    sweep.run(HtmCommand::workload, HtmCommand::solve);
  }

  private static Workload workload(Sweep.Point point) {
    Timing timing =
        new Timing(
            point.get("time").doubleValue(),
            point.get("begin").doubleValue(),
            point.get("commit").doubleValue(),
            point.get("lockAcquire").doubleValue(),
            point.get("lockRelease").doubleValue(),
            point.get("gap").doubleValue());
    Workload workload =
        new Workload(
            point.get("threads").intValue(),
            point.get("budget").intValue(),
            point.get("length").intValue(),
            point.get("granules").longValue(),
            point.get("writeProb").doubleValue(),
            point.get("txProb").doubleValue(),
            timing,
            CacheOptions.at(point));
    HtmModel.requireSolvable(workload);
    return workload;
  }

  private static Map<String, @Nullable Number> solve(Workload workload) {
    Prediction prediction = HtmModel.predict(workload);
    Map<String, @Nullable Number> results = new LinkedHashMap<>();
    results.put("abortProbability", prediction.abortProbability());
    results.put("throughput", prediction.throughput());
    results.put("responseTime", prediction.responseTime());
    return results;
  }
}
