package dev.tacit.runtime.core.site;

/** The counters of outermost transactions. Irrevocable commits count as serial too. */
public record Counts(
    long commits,
    long aborts,
    long rollbacks,
    long irrevocableCommits,
    long serialCommits,
    long htmCommits,
    long optimisticCommits) {
  public static final Counts ZERO = new Counts(0, 0, 0, 0, 0, 0, 0);

  public Counts minus(Counts other) {
    return new Counts(
        commits - other.commits,
        aborts - other.aborts,
        rollbacks - other.rollbacks,
        irrevocableCommits - other.irrevocableCommits,
        serialCommits - other.serialCommits,
        htmCommits - other.htmCommits,
        optimisticCommits - other.optimisticCommits);
  }

  public Counts plus(Counts other) {
    return new Counts(
        commits + other.commits,
        aborts + other.aborts,
        rollbacks + other.rollbacks,
        irrevocableCommits + other.irrevocableCommits,
        serialCommits + other.serialCommits,
        htmCommits + other.htmCommits,
        optimisticCommits + other.optimisticCommits);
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
