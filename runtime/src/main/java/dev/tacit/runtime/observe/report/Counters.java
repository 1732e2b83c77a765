package dev.tacit.runtime.observe.report;

/** The six counters of outermost transactions, over some span of time. */
public record Counters(
    long commits,
    long aborts,
    long rollbacks,
    long irrevocableCommits,
    long serialCommits,
    long htmCommits) {
  public static final Counters ZERO = new Counters(0, 0, 0, 0, 0, 0);

  public Counters minus(Counters earlier) {
    return new Counters(
        commits - earlier.commits,
        aborts - earlier.aborts,
        rollbacks - earlier.rollbacks,
        irrevocableCommits - earlier.irrevocableCommits,
        serialCommits - earlier.serialCommits,
        htmCommits - earlier.htmCommits);
  }

  /** Every attempt ends in a commit, an abort or a rollback. */
  public long attempts() {
    return commits + aborts + rollbacks;
  }

  /** Aborts over attempts, or NaN if there was no attempt. */
  public double abortShare() {
    return aborts / (double) attempts();
  }
}
