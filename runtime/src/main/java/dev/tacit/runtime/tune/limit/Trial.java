package dev.tacit.runtime.tune.limit;

/** Measures one limit against a baseline, for no longer than it takes to tell them apart. */
final class Trial {
  enum Verdict {
    OPEN,
    WON,
    LOST
  }

  // Leads are in standard errors. Losing early is cheap to mend, so it takes less than winning.
  private static final double CLEAR_LOSS = -1.5;
  private static final double CLEAR_WIN = 2.5;
  private static final double NARROW_WIN = 1;
  private static final int SHORTEST_WIN = 3;
  private static final int LONGEST = 12;

  private final int limit;
  private final Baseline baseline;
  private final Average throughput = new Average(LONGEST);

  Trial(int limit, Baseline baseline) {
    this.limit = limit;
    this.baseline = baseline;
  }

  int limit() {
    return limit;
  }

  Verdict add(Window interval) {
    throughput.add(interval.throughput());
    int count = throughput.count();
    double error = baseline.noise() * Math.sqrt(1.0 / count + 1.0 / baseline.intervals());
    double lead = Math.log(throughput.value() / baseline.throughput()) / error;
    if (count == LONGEST) {
      return lead > NARROW_WIN ? Verdict.WON : Verdict.LOST;
    }
    if (count >= SHORTEST_WIN && lead > CLEAR_WIN) {
      return Verdict.WON;
    }
    return lead >= CLEAR_LOSS ? Verdict.OPEN : Verdict.LOST;
  }
}
