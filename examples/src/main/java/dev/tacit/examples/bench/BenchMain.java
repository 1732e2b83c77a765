package dev.tacit.examples.bench;

import dev.tacit.examples.bench.report.Figures;
import dev.tacit.examples.bench.report.MarkdownReport;
import dev.tacit.examples.bench.report.Measurement;
import dev.tacit.examples.bench.report.PairedReport;
import dev.tacit.examples.bench.report.Results;
import dev.tacit.examples.bench.report.Row;
import dev.tacit.examples.bench.report.SvgChart;
import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.suite.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs the chosen benchmarks and prints the report. */
@Command(
    name = "examples/run bench",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Measures Tacit, four locks and three other STMs on the same work, with JMH. Progress goes to standard error, and a Markdown report to standard output.",
      "",
      "The default run takes about 27 minutes on two cores. With --share-jvm --warmup-ms 1200 --iteration-ms 200 it takes about 11. On a shared host, add --repeats 3.",
      ""
    },
    footer = {
      "",
      "Workloads:",
      "  bank              move one unit between two of 1,024 accounts",
      "  hash-N            look a key up in two HashMaps of about 4,096 keys, or move",
      "                    it between them N%% of the time; N is 0, 1, 10 or 50",
      "  tree-N            the same with TreeMaps",
      "  trip-N            look eight offers up in a TreeMap of 4,096, and N%% of the",
      "                    time book one, with two writes; N is 10 or 100",
      "  loop              a for-each over an ArrayList of 32; at 1 thread only",
      "  compute           20 microseconds on disjoint data; at 2 threads only",
      "  wait              the time of each bank transfer; at 8 threads only",
      "",
      "Exit status: 0 measured; 1 a benchmark failed; 2 bad usage."
    })
public final class BenchMain implements Callable<Integer> {
  private static final int MAX_THREADS = 1_024;

  @Option(
      names = {"-w", "--workload"},
      split = ",",
      paramLabel = "NAME",
      description = "Any of the workloads below (default: all).")
  private List<Workload> workloads = List.of(Workload.values());

  @Option(
      names = {"-i", "--implementation"},
      split = ",",
      paramLabel = "NAME",
      description = "Any of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Implementation> implementations = List.of(Implementation.values());

  @Option(
      names = {"-t", "--threads"},
      split = ",",
      paramLabel = "N",
      converter = Arguments.Positive.class,
      description = "Thread counts, up to " + MAX_THREADS + " (default: 1,2,8).")
  private List<Integer> threadCounts = List.of(1, 2, 8);

  @Option(
      names = "--repeats",
      paramLabel = "N",
      converter = Arguments.Positive.class,
      description = "Whole rounds, of which each cell's median counts (default: 1).")
  private int repeats = 1;

  @Option(names = "--svg", paramLabel = "FILE", description = "Also write a chart.")
  private @Nullable Path chart;

  @CommandLine.Mixin private Agents agents = new Agents();

  @CommandLine.Mixin private Forks forks = new Forks();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Spec
  @SuppressWarnings("NullAway.Init")
  private CommandSpec spec;

  private int jvms;
  private int jvmsStarted;

  /** Runs the command and exits with its status. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new BenchMain())
        .registerConverter(Workload.class, name -> Arguments.named(Workload.class, name))
        .registerConverter(
            Implementation.class, name -> Arguments.named(Implementation.class, name));
  }

  @Override
  public Integer call() {
    List<Row> rows = Row.of(workloads, threadCounts);
    checkUsage(rows);
    Results results = new Results();
    PairedReport pairs = new PairedReport();
    List<String> failures = new ArrayList<>();
    List<Contender> contenders = agents.contenders(implementations);
    List<List<Row>> batches = forks.batches(rows);
    jvms = repeats * batches.size() * contenders.size();
    // Batch by batch, so that figures which are compared are taken close together in time.
    for (int round = 0; round < repeats; round++) {
      for (int i = 0; i < batches.size(); i++) {
        List<Row> batch = batches.get(i);
        if (agents.arePaired()) {
          // Each goes first in turn, so that a drift of the host favours neither.
          measurePair(batch, contenders, (round + i) % 2, pairs, failures);
        } else {
          for (Contender contender : contenders) {
            List<Measurement> measured = measure(batch, contender, failures);
            for (int row = 0; row < measured.size(); row++) {
              results.add(batch.get(row), contender.implementation(), measured.get(row));
            }
          }
        }
      }
    }

    // The report comes first, so that a chart which cannot be written loses no figures.
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        forks.method()
            + agents.method()
            + (repeats > 1
                ? (agents.arePaired() ? " Geometric means of " : " Medians of ")
                    + repeats
                    + " rounds."
                : ""));
    out.print(agents.arePaired() ? pairs.render() : MarkdownReport.render(results));
    if (chart != null) {
      try {
        Files.writeString(chart, SvgChart.render(results));
      } catch (IOException e) {
        failures.add("the chart: " + e);
      }
    }
    failures.forEach(failure -> out.printf("%n**Failed:** %s%n", failure));
    out.flush();
    return failures.isEmpty() ? 0 : 1;
  }

  private void checkUsage(List<Row> rows) {
    if (threadCounts.stream().anyMatch(threads -> threads > MAX_THREADS)) {
      throw badUsage("--threads takes at most " + MAX_THREADS);
    }
    if (rows.isEmpty()) {
      throw badUsage("None of the workloads " + workloads + " runs at --threads " + threadCounts);
    }
    if (chart != null && !canWrite(chart.toAbsolutePath())) {
      throw badUsage("--svg needs a file in a writable directory, not " + chart);
    }
    if (chart != null && agents.arePaired()) {
      throw badUsage("A comparison of two agents has no chart");
    }
    Optional<String> conflict = forks.conflict().or(() -> agents.conflict(implementations));
    if (conflict.isPresent()) {
      throw badUsage(conflict.get());
    }
  }

  private static boolean canWrite(Path file) {
    Path directory = file.getParent();
    return !Files.isDirectory(file)
        && directory != null
        && Files.isDirectory(directory)
        && Files.isWritable(directory);
  }

  private ParameterException badUsage(String problem) {
    return new ParameterException(spec.commandLine(), problem);
  }

  private void measurePair(
      List<Row> batch, List<Contender> both, int first, PairedReport pairs, List<String> failures) {
    List<Measurement> earlier = measure(batch, both.get(first), failures);
    List<Measurement> later = measure(batch, both.get(1 - first), failures);
    if (!earlier.isEmpty() && !later.isEmpty()) {
      pairs.add(batch, first == 0 ? earlier : later, first == 0 ? later : earlier);
    }
  }

  /** Returns a measurement for each row, or none after a failure. */
  private List<Measurement> measure(List<Row> batch, Contender contender, List<String> failures) {
    PrintWriter progress = spec.commandLine().getErr();
    String count = "[" + ++jvmsStarted + "/" + jvms + "] ";
    try {
      List<Measurement> measured = forks.measure(batch, contender);
      for (int i = 0; i < batch.size(); i++) {
        progress.printf(
            "%s%s, %s: %s million a second%n",
            count,
            batch.get(i),
            contender.title(),
            Figures.rounded(measured.get(i).throughput() / 1e6));
      }
      return measured;
    } catch (RunnerException e) {
      String failure =
          (batch.size() == 1 ? batch.get(0) : batch.get(0).workload())
              + ", "
              + contender.title()
              + ": "
              + reason(e);
      progress.println(count + failure);
      failures.add(failure + " (--verbose shows more)");
      return List.of();
    }
  }

  /** JMH wraps a benchmark's throwable several times, the last time as a suppressed one. */
  private static String reason(Throwable failure) {
    if (failure.getCause() != null) {
      return reason(failure.getCause());
    }
    return failure.getSuppressed().length > 0
        ? reason(failure.getSuppressed()[0])
        : failure.toString();
  }
}
