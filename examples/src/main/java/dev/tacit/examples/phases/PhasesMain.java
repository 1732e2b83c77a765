package dev.tacit.examples.phases;

import dev.tacit.examples.workloads.harness.Team;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.IntToLongFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command that changes the load in one JVM, and times how Tacit follows. */
@Command(
    name = "phases",
    description = "Changes the load, and shows how soon Tacit is at its new speed.",
    showDefaultValues = true,
    sortOptions = false)
public final class PhasesMain implements Callable<Integer> {
  private static final int MOST_THREADS = 256;

  @Option(
      names = {"-t", "--threads"},
      description = "From 1 to 256.")
  private int threads = 2;

  @Option(names = "--millis", description = "The length of a phase, at least 200.")
  private int millis = 3000;

  @Option(names = "--rounds", description = "The first also links and compiles.")
  private int rounds = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  /** Keeps the compiler from dropping the reads. */
  volatile long result;

  private record Load(String name, int callsPerClockReading, IntToLongFunction call) {}

  private PhasesMain() {}

  /** Exits with 0 when done, 1 if a result is wrong, and 2 on bad usage. */
  public static void main(String[] args) {
    System.exit(new CommandLine(new PhasesMain()).execute(args));
  }

  @Override
  public Integer call() throws InterruptedException {
    if (threads < 1 || threads > MOST_THREADS || millis < 200 || rounds < 1) {
      System.err.println(
          "phases: --threads must be from 1 to 256, --millis at least 200, and --rounds at least 1");
      return 2;
    }
    Ledger ledger = new Ledger();
    Load transfers = new Load("transfers", 1024, ledger::transfer);
    List<Load> loads =
        List.of(
            transfers,
            new Load("HashMap, 1% updates", 1024, ledger::useHashMap),
            transfers,
            new Load("TreeMap, 1% updates", 256, ledger::useTreeMap),
            transfers,
            new Load("audits", 1, ledger::audit));
    System.out.println("| round | load | calls a second | ms to 0.9 of that | longest stall, ms |");
    System.out.println("|---|---|---|---|---|");
    try (Team team = new Team(threads)) {
      for (int round = 1; round <= rounds; round++) {
        for (Load load : loads) {
          Timeline timeline = run(load, team);
          System.out.printf(
              Locale.ROOT,
              "| %d | %s | %,.0f | %d | %.1f |%n",
              round,
              load.name(),
              timeline.steadySpeed(),
              timeline.millisToAdapt(),
              timeline.longestStallMillis());
        }
      }
    }
    if (!ledger.isConsistent()) {
      System.err.println("phases: wrong result");
      return 1;
    }
    return 0;
  }

  private Timeline run(Load load, Team team) throws InterruptedException {
    Timeline timeline = new Timeline(millis);
    team.onEachThread(
        worker -> {
          SplittableRandom random = new SplittableRandom(worker);
          long sum = 0;
          do {
            sum += repeat(load, random);
          } while (timeline.add(load.callsPerClockReading()));
          result = sum;
        });
    return timeline;
  }

  private static long repeat(Load load, SplittableRandom random) {
    long sum = 0;
    for (int i = 0; i < load.callsPerClockReading(); i++) {
      sum += load.call().applyAsLong(random.nextInt() >>> 1);
    }
    return sum;
  }
}
