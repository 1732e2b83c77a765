package dev.tacit.examples.bench.suite;

import dev.tacit.examples.bench.subjects.MapKind;
import java.util.Map;

/** A benchmark with its parameters, as the command and the report name it. */
public enum Workload {
  BANK("bank", BankBenchmark.class, 0),
  HASH_0("hash-0", MapKind.HASH, 0),
  HASH_1("hash-1", MapKind.HASH, 1),
  HASH_10("hash-10", MapKind.HASH, 10),
  HASH_50("hash-50", MapKind.HASH, 50),
  TREE_0("tree-0", MapKind.TREE, 0),
  TREE_1("tree-1", MapKind.TREE, 1),
  TREE_10("tree-10", MapKind.TREE, 10),
  TREE_50("tree-50", MapKind.TREE, 50),
  TRIP_10("trip-10", TripBenchmark.class, Map.of("updatePercent", "10")),
  TRIP_100("trip-100", TripBenchmark.class, Map.of("updatePercent", "100")),
  LOOP("loop", LoopBenchmark.class, 1),
  COMPUTE("compute", ComputeBenchmark.class, 2),
  WAIT("wait", WaitBenchmark.class, 8);

  private final String label;
  private final Class<?> benchmark;
  private final int onlyThreads;

  @SuppressWarnings("ImmutableEnumChecker") // Made by Map.of.
  private final Map<String, String> parameters;

  Workload(String label, Class<?> benchmark, int onlyThreads) {
    this.label = label;
    this.benchmark = benchmark;
    this.onlyThreads = onlyThreads;
    this.parameters = Map.of();
  }

  Workload(String label, MapKind kind, int updatePercent) {
    this(
        label,
        MapBenchmark.class,
        Map.of("kind", kind.name(), "updatePercent", String.valueOf(updatePercent)));
  }

  Workload(String label, Class<?> benchmark, Map<String, String> parameters) {
    this.label = label;
    this.benchmark = benchmark;
    this.onlyThreads = 0;
    this.parameters = parameters;
  }

  /** Returns the full name of the benchmark's method. */
  public String method() {
    return benchmark.getName() + ".run";
  }

  /** Returns the benchmark's JMH parameters. */
  public Map<String, String> parameters() {
    return parameters;
  }

  /** Tells whether this runs at any number of threads, as the bank, the maps and the trips do. */
  public boolean scales() {
    return onlyThreads == 0;
  }

  /** Tells whether this is measured at a number of threads. */
  public boolean runsAt(int threads) {
    return scales() || threads == onlyThreads;
  }

  @Override
  public String toString() {
    return label;
  }
}
