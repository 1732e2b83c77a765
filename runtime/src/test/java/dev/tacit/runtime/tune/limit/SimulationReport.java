package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.limit.Simulation.Best;
import dev.tacit.runtime.tune.limit.Simulation.Run;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Compares the policies on simulated machines. No figure that it prints is from hardware. */
public final class SimulationReport {
  private static final int SEEDS = 5;
  private static final List<String> POLICIES =
      List.of("adaptive", "mcats", "hill-climb", "probabilistic", "none");
  private static final List<Machine> MACHINES =
      List.of(new Machine(2, 2), new Machine(2, 32), new Machine(16, 64), new Machine(64, 64));

  private record Machine(int cores, int threads) {}

  private SimulationReport() {}

  public static void main(String[] args) {
    printSteady();
    printPhases();
    printTrialCost();
    printPredictionError();
    printWhatIfError();
  }

  private static void printSteady() {
    print("Simulated throughput over the best fixed limit's: mean (worst) of the workloads%n");
    print("| cores, threads | seconds | %s |%n", String.join(" | ", POLICIES));
    for (Machine machine : MACHINES) {
      List<Best> bests =
          Workload.ALL.stream()
              .map(each -> Simulation.bestFixed(each, machine.cores(), machine.threads()))
              .toList();
      for (int from : new int[] {0, 2}) {
        int seconds = from == 0 ? 2 : 8;
        print("| %d, %d | %d to %d |", machine.cores(), machine.threads(), from, from + seconds);
        for (String policy : POLICIES) {
          DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
          for (int i = 0; i < bests.size(); i++) {
            Workload workload = Workload.ALL.get(i);
            double throughput =
                mean(
                    seed ->
                        run(
                                new Simulation(policy, machine.cores(), seed),
                                workload,
                                machine,
                                from,
                                seconds)
                            .throughput());
            ratios.accept(throughput / bests.get(i).throughput());
          }
          print(" %.2f (%.2f) |", ratios.getAverage(), ratios.getMin());
        }
        print("%n");
      }
    }
  }

  private static void printPhases() {
    print("%nSimulated speed over three phases, against the best fixed power of two%n");
    for (int cores : new int[] {2, 16, 64}) {
      double best =
          IntStream.iterate(1, limit -> limit <= cores, limit -> 2 * limit)
              .mapToDouble(
                  limit ->
                      mean(seed -> Simulation.secondsForThreePhases("fixed:" + limit, cores, seed)))
              .min()
              .orElseThrow();
      print("| %d |", cores);
      for (String policy : POLICIES) {
        print(
            " %.2f |", best / mean(seed -> Simulation.secondsForThreePhases(policy, cores, seed)));
      }
      print("%n");
    }
  }

  private static void printTrialCost() {
    print("%nSimulated loss of adaptive to fixed:1, in seconds 0 to 10 and 10 to 30%n");
    for (Machine machine : MACHINES) {
      for (Workload workload : List.of(Workload.HOT_SPOT, Workload.CROWDED)) {
        print(
            "| %d, %d | %s | %.1f%% | %.1f%% |%n",
            machine.cores(),
            machine.threads(),
            workload,
            100 * loss(workload, machine, 0, 10),
            100 * loss(workload, machine, 10, 20));
      }
    }
  }

  private static double loss(Workload workload, Machine machine, int from, int seconds) {
    return mean(
        seed ->
            1
                - run(
                            new Simulation("adaptive", machine.cores(), seed),
                            workload,
                            machine,
                            from,
                            seconds)
                        .throughput()
                    / run(
                            new Simulation("fixed:1", machine.cores(), seed),
                            workload,
                            machine,
                            from,
                            seconds)
                        .throughput());
  }

  private static void printPredictionError() {
    print("%nSimulated error of mcats at noise of 0, 10 and 20%% (and of the last window)%n");
    for (Machine machine : MACHINES) {
      print("| %d, %d |", machine.cores(), machine.threads());
      for (double noise : new double[] {0, 0.1, 0.2}) {
        DoubleSummaryStatistics own = new DoubleSummaryStatistics();
        DoubleSummaryStatistics ofLast = new DoubleSummaryStatistics();
        for (Workload workload : Workload.ALL) {
          for (int seed = 0; seed < SEEDS; seed++) {
            Simulation simulation = new Simulation("mcats", machine.cores(), seed).noise(noise);
            PredictionErrors errors = run(simulation, workload, machine, 2, 3).errors();
            own.accept(errors.mean());
            ofLast.accept(errors.meanOfLastWindow());
          }
        }
        print(" %.1f%% (%.1f%%) |", 100 * own.getAverage(), 100 * ofLast.getAverage());
      }
      print("%n");
    }
  }

  private static void printWhatIfError() {
    print("%nSimulated error of mcats under a random limit each window, without noise%n");
    for (int cores : new int[] {16, 64}) {
      DoubleSummaryStatistics errors =
          Workload.ALL.stream()
              .mapToDouble(each -> mean(seed -> Simulation.whatIfError(each, cores, 64, seed)))
              .summaryStatistics();
      print(
          "| %d, 64 | %.1f%% (%.1f%%) |%n",
          cores, 100 * errors.getAverage(), 100 * errors.getMax());
    }
  }

  private static Run run(
      Simulation simulation, Workload workload, Machine machine, int from, int seconds) {
    simulation.run(workload, machine.threads(), from);
    return simulation.run(workload, machine.threads(), seconds);
  }

  private static double mean(IntToDoubleFunction bySeed) {
    return IntStream.range(0, SEEDS).mapToDouble(bySeed).average().orElseThrow();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.printf(Locale.ROOT, format, values);
  }
}
