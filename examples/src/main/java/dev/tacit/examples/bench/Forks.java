package dev.tacit.examples.bench;

import dev.tacit.examples.bench.report.Measurement;
import dev.tacit.examples.bench.report.Row;
import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.subjects.Scrambler;
import dev.tacit.examples.bench.suite.WaitProfiler;
import dev.tacit.examples.bench.suite.Workload;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Takes measurements in forked JVMs, through JMH. */
final class Forks {
  // Touching the heap first spares the implementations that allocate most from page faults.
  // Every fork pays for that at its start, so the heap is small; the live data is far smaller.
  private static final List<String> HEAP = List.of("-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch");

  private static final long COMPUTE_NANOS = 20_000;

  @Option(
      names = "--share-jvm",
      description =
          "Measure all thread counts of a workload in one JVM, in the order given, which saves most of the warm-up.")
  private boolean shareJvm;

  @Option(
      names = "--jvm-arg",
      paramLabel = "ARG",
      description = "An argument for every forked JVM; may be repeated.")
  private List<String> extraJvmArguments = new ArrayList<>();

  @Option(
      names = "--profiler",
      paramLabel = "NAME[:OPTIONS]",
      description = "A JMH profiler, such as stack or jfr; may be repeated. Implies --verbose.")
  private List<String> profilers = new ArrayList<>();

  @Option(names = "--verbose", description = "Show JMH's own output and that of the forks.")
  private boolean verbose;

  @CommandLine.Mixin private Timing timing = new Timing();

  private int computeRounds;

  /** Says what is wrong with the options, if anything. */
  Optional<String> conflict() {
    return shareJvm && (timing.forks() > 1 || !profilers.isEmpty())
        ? Optional.of(
            "--share-jvm goes with neither --profiler nor --forks; --repeats gives more JVMs")
        : Optional.empty();
  }

  /** Groups the rows that one JVM measures. */
  List<List<Row>> batches(List<Row> rows) {
    return List.copyOf(
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> shareJvm ? row.workload() : row,
                    LinkedHashMap<Object, List<Row>>::new,
                    Collectors.toList()))
            .values());
  }

  /** Measures one of the {@link #batches}, and returns a measurement for each of its rows. */
  List<Measurement> measure(List<Row> batch, Contender contender) throws RunnerException {
    List<String> jvmArguments = jvmArguments(contender.agentArguments());
    List<Options> runs = new ArrayList<>();
    for (Row row : batch) {
      runs.add(
          options(row, contender.implementation(), runs.isEmpty())
              .jvmArgs(jvmArguments.toArray(String[]::new))
              .build());
    }
    List<RunResult> results =
        shareJvm
            ? SharedJvm.run(jvmArguments, runs, verbose)
            : List.of(new Runner(runs.get(0)).runSingle());
    return results.stream().map(Forks::summarize).toList();
  }

  private ChainedOptionsBuilder options(Row row, Implementation implementation, boolean cold) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(row.workload().method()))
            .param("implementation", implementation.name())
            .threads(row.threads())
            .timeUnit(TimeUnit.SECONDS)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(verbose || !profilers.isEmpty() ? VerboseMode.NORMAL : VerboseMode.SILENT);
    row.workload().parameters().forEach(options::param);
    profilers.forEach(options::addProfiler);
    timing.applyTo(options, row.threads(), cold);
    if (row.workload() == Workload.COMPUTE) {
      options.param("rounds", String.valueOf(computeRounds()));
    } else if (row.workload() == Workload.WAIT) {
      options.addProfiler(WaitProfiler.class);
    }
    return options;
  }

  private List<String> jvmArguments(List<String> agentArguments) {
    return Stream.of(HEAP, extraJvmArguments, agentArguments).flatMap(List::stream).toList();
  }

  /** Says how the figures were taken, for the head of the report. */
  String method() {
    return String.format(
        Locale.ROOT,
        "%s %s on %s %s, %d cores. Timing: `%s%s`. Forks: `%s`.",
        System.getProperty("java.vm.name"),
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        timing,
        shareJvm ? " --share-jvm" : "",
        String.join(" ", jvmArguments(List.of())));
  }

  /** Calibrates once, so that every implementation gets the same work. */
  private int computeRounds() {
    if (computeRounds == 0) {
      computeRounds = Scrambler.roundsTaking(COMPUTE_NANOS);
    }
    return computeRounds;
  }

  private static Measurement summarize(RunResult run) {
    Statistics throughput = run.getPrimaryResult().getStatistics();
    Optional<Measurement.Waits> waits =
        secondary(run, WaitProfiler.TAIL)
            .flatMap(
                tail ->
                    secondary(run, WaitProfiler.LONGEST)
                        .map(longest -> new Measurement.Waits(tail.getMax(), longest.getMax())));
    return new Measurement(
        throughput.getMean(),
        throughput.getStandardDeviation() / throughput.getMean(),
        secondary(run, "gc.alloc.rate.norm")
            .map(bytes -> bytes.getPercentile(50))
            .orElse(Double.NaN),
        waits);
  }

  private static Optional<Statistics> secondary(RunResult run, String label) {
    Result<?> result = run.getSecondaryResults().get(label);
    return Optional.ofNullable(result).map(Result::getStatistics);
  }
}
