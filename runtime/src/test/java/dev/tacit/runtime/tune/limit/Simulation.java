package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.WarmUp;
import dev.tacit.runtime.tune.measure.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/** Runs a policy on a {@link SimulatedMachine}, with noise and a warm-up, in simulated time. */
final class Simulation {
  /** How many times slower speculation is when it first runs. */
  private static final double COLD = 20;

  private static final Map<List<Object>, Best> BESTS = new ConcurrentHashMap<>();

  private final Policy policy;
  private final SimulatedMachine machine;

  /** Apart from the machine's, so that all policies meet the same noise under one seed. */
  private final SplittableRandom weather;

  private final WarmUp warmUp = new WarmUp();

  private double inPlaceRate;
  private double noise = 0.15;
  private double warmUpSeconds = 0.3;
  private double speculatedSeconds;
  private int limit;

  /** The windows of one run, and what the policy predicted for each. */
  record Run(List<Window> windows, List<Double> predictions) {
    double throughput() {
      return 1e9
          * windows.stream().mapToLong(Window::commits).sum()
          / windows.stream().mapToLong(Window::nanos).sum();
    }

    PredictionErrors errors() {
      PredictionErrors errors = new PredictionErrors();
      for (int i = 0; i < windows.size(); i++) {
        errors.add(windows.get(i), predictions.get(i));
      }
      return errors;
    }
  }

  /** The best fixed limit, and its throughput when warm and without noise. */
  record Best(int limit, double throughput) {}

  Simulation(String policyName, int cores, long seed) {
    policy = Policies.parse(policyName);
    machine = new SimulatedMachine(cores, seed);
    weather = new SplittableRandom(~seed);
    limit = policy.initialLimit(cores);
  }

  static Best bestFixed(Workload workload, int cores, int threads) {
    return BESTS.computeIfAbsent(
        List.of(workload, cores, threads), key -> searchFixed(workload, cores, threads));
  }

  private static Best searchFixed(Workload workload, int cores, int threads) {
    Best best = new Best(0, 0);
    for (int limit : new int[] {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256}) {
      if (limit <= threads) {
        Simulation fixed = new Simulation("fixed:" + limit, cores, 1).noise(0).warmUp(0);
        double throughput = fixed.run(workload, threads, 0.4).throughput();
        best = throughput > best.throughput() ? new Best(limit, throughput) : best;
      }
    }
    return best;
  }

  /** Returns the time for three phases, each with the work that its best limit does in 4 s. */
  static double secondsForThreePhases(String policyName, int cores, long seed) {
    Simulation simulation = new Simulation(policyName, cores, seed);
    double seconds = 0;
    for (Workload phase : List.of(Workload.DISJOINT, Workload.HOT_SPOT, Workload.CONTENDED)) {
      double commitsLeft = 4 * bestFixed(phase, cores, cores).throughput();
      while (commitsLeft > 0) {
        Window window = simulation.step(phase, cores);
        commitsLeft -= (double) window.commits();
        seconds += window.nanos() / 1e9;
      }
    }
    return seconds;
  }

  /** Returns the mean error of what-if analysis when each window has a new random limit above 1. */
  static double whatIfError(Workload workload, int cores, int threads, long seed) {
    SimulatedMachine machine = new SimulatedMachine(cores, seed);
    SplittableRandom limits = new SplittableRandom(~seed);
    Forecast forecast = new Forecast();
    Run run = new Run(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < 100; i++) {
      int limit = limits.nextInt(2, cores + 1);
      Window window = machine.play(workload, threads, limit, 15_000_000, 1, false);
      run.predictions().add(forecast.best(window, limit, limit).throughput());
      run.windows().add(window);
      forecast.learn(window);
    }
    return run.errors().mean();
  }

  /** Sets the standard deviation of a window's speed, relative to the mean. */
  Simulation noise(double deviation) {
    noise = deviation;
    return this;
  }

  /** Sets how long speculation must run to reach its speed. For the first tenth it stalls. */
  Simulation warmUp(double seconds) {
    warmUpSeconds = seconds;
    return this;
  }

  Run run(Workload workload, int threads, double seconds) {
    Run run = new Run(new ArrayList<>(), new ArrayList<>());
    for (long elapsed = 0; elapsed < seconds * 1e9; ) {
      run.predictions().add(policy.predictedThroughput());
      Window window = step(workload, threads);
      run.windows().add(window);
      elapsed += window.nanos();
    }
    return run;
  }

  private Window step(Workload workload, int threads) {
    long nanos = weather.nextLong(10_000_000, 20_000_000);
    double slowdown = Math.exp(noise * weather.nextGaussian() + noise * noise / 2);
    if (limit > 1) {
      slowdown *= coldness();
      speculatedSeconds += nanos / 1e9;
    }
    Window window =
        machine.play(workload, threads, limit, nanos, slowdown, limit > 1 && !warmUp.isOver());
    if (limit == 1) {
      inPlaceRate = window.throughput();
    } else {
      warmUp.add(nanos, window.commits() + window.aborts(), inPlaceRate);
    }
    limit = policy.next(window);
    return window;
  }

  private double coldness() {
    if (speculatedSeconds >= warmUpSeconds) {
      return 1;
    }
    double progress = speculatedSeconds / warmUpSeconds;
    return progress < 0.1 ? 1e6 : Math.pow(COLD, (1 - progress) / 0.9);
  }
}
