package dev.tacit.runtime.tune.limit;

import java.util.List;

/**
 * A simulated workload.
 *
 * @param inPlaceNanos the mean length of a transaction that runs in place
 * @param overhead how many times longer it is when it speculates
 * @param betweenNanos the mean computing time between a thread's transactions
 * @param conflict the probability that a commit which writes dooms one running attempt
 * @param crowding how much each rival lengthens an attempt, as a contended cache line does
 * @param writeShare the share of transactions that write
 */
record Workload(
    String name,
    double inPlaceNanos,
    double overhead,
    double betweenNanos,
    double conflict,
    double crowding,
    double writeShare) {
  Workload(
      String name,
      double inPlaceNanos,
      double overhead,
      double betweenNanos,
      double conflict,
      double crowding) {
    this(name, inPlaceNanos, overhead, betweenNanos, conflict, crowding, 1);
  }

  // Under the optimistic engine: no overhead, but a write dooms every running attempt.
  static final Workload LOOK_UPS = new Workload("look-ups", 40, 1, 5, 1, 0.02, 0.01);
  static final Workload TRIPS = new Workload("trips", 850, 1.05, 50, 1, 0.02, 0.1);

  static final Workload TINY = new Workload("tiny", 40, 4, 10, 0.01, 1);
  static final Workload DISJOINT = new Workload("disjoint", 20_000, 1.1, 500, 0, 0);
  static final Workload CONTENDED = new Workload("contended", 5_000, 1.3, 1_000, 0.12, 0.06);
  static final Workload HOT_SPOT = new Workload("hot spot", 5_000, 2, 500, 0.95, 0.1);
  static final Workload BARRIER_HEAVY = new Workload("barrier-heavy", 1_500, 4, 200, 0.005, 0.02);
  static final Workload CROWDED = new Workload("crowded", 600, 3, 100, 0.002, 0.8);
  static final Workload MOSTLY_OUTSIDE =
      new Workload("mostly outside", 2_000, 2, 30_000, 0.02, 0.02);
  static final Workload LONG = new Workload("long", 2_000_000, 1.1, 50_000, 0.03, 0.005);

  static final List<Workload> ALL =
      List.of(
          TINY,
          DISJOINT,
          CONTENDED,
          HOT_SPOT,
          BARRIER_HEAVY,
          CROWDED,
          MOSTLY_OUTSIDE,
          LONG,
          LOOK_UPS,
          TRIPS);

  @Override
  public String toString() {
    return name;
  }
}
