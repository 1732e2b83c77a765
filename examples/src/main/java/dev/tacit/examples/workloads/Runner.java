package dev.tacit.examples.workloads;

import static java.util.Objects.requireNonNull;

import dev.tacit.examples.workloads.harness.Guard;
import dev.tacit.examples.workloads.harness.Setup;
import dev.tacit.examples.workloads.harness.Team;
import dev.tacit.examples.workloads.harness.Workload;
import dev.tacit.examples.workloads.harness.WrongResultException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.management.JMException;
import org.jspecify.annotations.Nullable;

/** Warms up, times and checks workloads in this JVM. */
final class Runner {
  private final CommonOptions options;
  private final @Nullable TacitBeans beans;
  private final Consumer<String> progress;

  /** Makes a runner that uses transactions, or the global lock if {@code beans} is null. */
  Runner(CommonOptions options, @Nullable TacitBeans beans, Consumer<String> progress) {
    this.options = options;
    this.beans = beans;
    this.progress = progress;
  }

  Result run(Trial trial) throws InterruptedException, JMException {
    try (Team team = new Team(trial.threads())) {
      if (options.warmup > 0) {
        measure(trial, team, options.scale * options.warmup, trial + ", warm-up: ");
      }
      return measure(trial, team, options.scale, trial + ": ");
    }
  }

  private Result measure(Trial trial, Team team, double scale, String label)
      throws InterruptedException, JMException {
    progress.accept(label + "making the input");
    Setup setup = new Setup(options.seed, scale, beans == null ? Guard.LOCK : Guard.ATOMIC);
    Workload workload = trial.benchmark().create(setup);
    // Otherwise the first collections of the timed part would be spent moving the input.
    System.gc();
    ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    Result result;
    try {
      Future<?> unused =
          ticker.scheduleWithFixedDelay(
              () -> progress.accept(label + team.progress()), 1, 1, TimeUnit.SECONDS);
      result = time(trial, setup, workload, team);
    } finally {
      ticker.shutdownNow();
    }
    try {
      workload.check();
    } catch (WrongResultException e) {
      throw new WrongResultException(label + "wrong result: " + e.getMessage());
    }
    progress.accept(label + "the result is right");
    return result;
  }

  private Result time(Trial trial, Setup setup, Workload workload, Team team)
      throws InterruptedException, JMException {
    Counters before = beans == null ? null : beans.counters();
    EnergyMeter energy = new EnergyMeter(EnergyMeter.POWERCAP);
    double cpuBefore = cpuSeconds();
    long start = System.nanoTime();
    workload.run(team);
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpu = cpuSeconds() - cpuBefore;
    double joules = energy.joules();
    Counters counted = beans == null ? null : beans.counters().since(requireNonNull(before));
    double error = beans == null ? Double.NaN : beans.error("MeanPredictionError");
    double plain = beans == null ? Double.NaN : beans.error("MeanLastWindowError");
    return new Result(trial, setup, seconds, cpu, counted, error, plain, joules);
  }

  private static double cpuSeconds() {
    return ProcessHandle.current()
        .info()
        .totalCpuDuration()
        .map(used -> used.toNanos() / 1e9)
        .orElse(Double.NaN);
  }
}
