package dev.tacit.examples.workloads;

import dev.tacit.examples.workloads.harness.Setup;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one run that passed its check.
 *
 * @param cpuSeconds of the whole process, with the collector and the compiler
 * @param counters null under the lock
 * @param predictionError NaN unless the policy predicts
 * @param lastWindowError that of predicting each window to be like the last
 * @param joules of all processor packages, other programs included; NaN where energy cannot be read
 */
record Result(
    Trial trial,
    Setup setup,
    double seconds,
    double cpuSeconds,
    @Nullable Counters counters,
    double predictionError,
    double lastWindowError,
    double joules) {
  static final List<String> COLUMNS =
      List.of(
          "workload",
          "threads",
          "scheduler",
          "scale",
          "seed",
          "seconds",
          "cpu_seconds",
          "commits",
          "abort_rate",
          "in_place",
          "irrevocable",
          "prediction_error",
          "joules",
          "last_window_error");

  List<@Nullable Object> row() {
    return Arrays.<@Nullable Object>asList(
        trial.benchmark(),
        trial.threads(),
        trial.scheduler(),
        setup.scale(),
        setup.seed(),
        Format.figure(seconds, 4),
        Format.figure(cpuSeconds, 2),
        counters == null ? null : counters.commits(),
        counters == null ? null : Format.figure(counters.abortRate(), 4),
        counters == null ? null : Format.figure(counters.inPlaceShare(), 4),
        counters == null ? null : Format.figure(counters.irrevocableShare(), 4),
        Format.figure(predictionError, 3),
        Format.figure(joules, 1),
        Format.figure(lastWindowError, 3));
  }
}
