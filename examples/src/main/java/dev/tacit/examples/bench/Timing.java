package dev.tacit.examples.bench;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import picocli.CommandLine.Option;

/** How long each measurement runs. */
final class Timing {
  @Option(
      names = "--quick",
      description = "Shorter warm-up and iterations: about 4 minutes with --threads 1.")
  private boolean quick;

  @Option(
      names = "--forks",
      paramLabel = "N",
      converter = Arguments.Positive.class,
      description = "JVMs for each measurement (default: 1).")
  private int forks = 1;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      converter = Arguments.Positive.class,
      description = "Measured iterations in each JVM (default: 3).")
  private int iterations = 3;

  @Option(
      names = "--iteration-ms",
      paramLabel = "MS",
      converter = Arguments.Positive.class,
      description = "Length of an iteration (default: 400; quick: 200).")
  private @Nullable Integer iterationMillis;

  @Option(
      names = "--warmup-ms",
      paramLabel = "MS",
      converter = Arguments.Positive.class,
      description =
          "Warm-up at one thread; more threads in a new JVM get up to 2.5 times this (default: 2000; quick: 800).")
  private @Nullable Integer warmupMillis;

  int forks() {
    return forks;
  }

  /** A cold JVM has yet to compile the workload. */
  void applyTo(ChainedOptionsBuilder options, int threads, boolean cold) {
    // Busy threads take the cores from the JIT compiler, which then needs longer.
    double crowding = cold ? Math.min(2.5, (threads + 1) / 2.0) : 1;
    // Two warm-up iterations, since the end of the first makes the JIT compile the loop again.
    options
        .forks(forks)
        .warmupIterations(2)
        .warmupTime(TimeValue.milliseconds(Math.round(warmupMillis() * crowding / 2)))
        .measurementIterations(iterations)
        .measurementTime(TimeValue.milliseconds(iterationMillis()));
  }

  private int iterationMillis() {
    return Objects.requireNonNullElse(iterationMillis, quick ? 200 : 400);
  }

  private int warmupMillis() {
    return Objects.requireNonNullElse(warmupMillis, quick ? 800 : 2_000);
  }

  @Override
  public String toString() {
    return "--forks "
        + forks
        + " --iterations "
        + iterations
        + " --iteration-ms "
        + iterationMillis()
        + " --warmup-ms "
        + warmupMillis();
  }
}
