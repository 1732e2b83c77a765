package dev.tacit.runtime.tune.limit;

/** Judges from intervals at a limit of 1 whether speculation could gain anything. */
final class InPlaceLoad {
  /** Below this, moving a cache line between cores costs more than overlapping saves. */
  private static final double SHORTEST_NANOS = 300;

  /** The share of a thread's time spent waiting below which there is too little to gain. */
  private static final double LEAST_WAITING = 0.1;

  /** The share of time that the lock is held above which a second thread must often wait. */
  private static final double BUSY = 0.5;

  /** A gain is likely once the other lanes together could overlap this much of a transaction. */
  private static final double LIKELY_OVERLAP_NANOS = 3_000;

  /**
   * A warm-up can cost over a second, so for an unlikely gain a program must have run this long in
   * place, and longer in proportion as the overlap falls short.
   */
  private static final long LONG_RUN_NANOS = 5_000_000_000L;

  private final Average transactionNanos = new Average(8);
  private final Average weightedNanos = new Average(2);
  private final Average throughput = new Average(8);
  private final Average betweenNanos = new Average(32);
  private final Average waitNanos = new Average(32);
  private long observedNanos;

  void observe(Window interval) {
    observedNanos += interval.nanos();
    double commits = 0;
    double nanos = 0;
    for (StateSample sample : interval.samples()) {
      commits += (double) sample.commits();
      nanos += (double) sample.commitNanos();
    }
    // One preempted sample inflates the mean, but transactions that run one at a time cannot
    // last longer on average than the gap between commits.
    transactionNanos.add(Math.min(nanos / commits, 1e9 / interval.throughput()));
    weightedNanos.add(interval.lengthNanos());
    throughput.add(interval.throughput());
    betweenNanos.add(interval.betweenNanos());
    waitNanos.add(interval.waitNanos());
  }

  long observedNanos() {
    return observedNanos;
  }

  boolean isWorthSpeculating(Window now) {
    double gap = 1e9 / throughput.value();
    double length = transactionNanos.orElse(gap);
    // Behind a gate that allows barging, waits are rare and long, and the samples may miss them.
    boolean busy = length > BUSY * gap;
    double wait = waitNanos.orElse(0);
    boolean waiting = wait > LEAST_WAITING * (wait + length + betweenNanos.orElse(0));
    double overlap = weightedNanos.orElse(length);
    double promise = overlap * (now.ceiling() - 1) / LIKELY_OVERLAP_NANOS;
    return overlap >= SHORTEST_NANOS
        && (busy || waiting)
        && (promise >= 1 || promise * observedNanos >= LONG_RUN_NANOS);
  }

  /** Forgets the workload, but not how long the program has run. */
  void clear() {
    transactionNanos.clear();
    weightedNanos.clear();
    throughput.clear();
    betweenNanos.clear();
    waitNanos.clear();
  }
}
