package dev.tacit.runtime.tune.rtm.model;

/** Workloads with the command line's default times and cache. */
final class Workloads {
  static final Timing TIMING = new Timing(1, 0.1, 0.1, 0, 0, 1);

  private Workloads() {}

  static Workload of(int threads, int budget, int length, long granules, double writeProbability) {
    return new Workload(threads, budget, length, granules, writeProbability, 1, TIMING, Cache.L1);
  }
}
