package dev.tacit.runtime.core.site;

/** The six counters of outermost transactions. Irrevocable commits count as serial too. */
public record Counts(
    long commits,
    long aborts,
    long rollbacks,
    long irrevocableCommits,
    long serialCommits,
    long htmCommits) {
  public static final Counts ZERO = new Counts(0, 0, 0, 0, 0, 0);

  public Counts minus(Counts other) {
    return new Counts(
        commits - other.commits,
        aborts - other.aborts,
        rollbacks - other.rollbacks,
        irrevocableCommits - other.irrevocableCommits,
        serialCommits - other.serialCommits,
        htmCommits - other.htmCommits);
  }

  public Counts plus(Counts other) {
    return new Counts(
        commits + other.commits,
        aborts + other.aborts,
        rollbacks + other.rollbacks,
        irrevocableCommits + other.irrevocableCommits,
        serialCommits + other.serialCommits,
        htmCommits + other.htmCommits);
  }
}
