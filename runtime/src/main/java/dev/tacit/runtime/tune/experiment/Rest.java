package dev.tacit.runtime.tune.experiment;

/** The pause between two rounds of trials. Each is longer than the last, up to a bound. */
public final class Rest {
  private static final long SHORTEST_NANOS = 200_000_000;
  private static final int GROWTH = 3;

  /** Not to nothing, or a workload that never settles would be on trial for ever. */
  private static final int CUT_DIVISOR = 4;

  private final long longestNanos;
  private long nextNanos = SHORTEST_NANOS;
  private long lengthNanos;
  private long cutNanos;
  private long spentNanos;

  public Rest(long longestNanos) {
    this.longestNanos = longestNanos;
  }

  /** Starts a pause that lasts at least so long. */
  public void begin(long leastNanos) {
    lengthNanos = Math.max(nextNanos, leastNanos);
    nextNanos = Math.min(GROWTH * nextNanos, longestNanos);
    cutNanos = Math.max(SHORTEST_NANOS, leastNanos / CUT_DIVISOR);
    spentNanos = 0;
  }

  public void spend(long nanos) {
    spentNanos += nanos;
  }

  public boolean isOver() {
    return spentNanos >= lengthNanos;
  }

  /** Shortens this pause, since the workload has changed. */
  public void cutShort() {
    lengthNanos = Math.min(lengthNanos, cutNanos);
  }

  /** Ends this pause, and makes the next the shortest. */
  public void reset() {
    nextNanos = SHORTEST_NANOS;
    lengthNanos = 0;
  }
}
