package dev.tacit.runtime.tune.rtm.model;

/**
 * One try of a transaction in hardware, on average.
 *
 * <p>Both probabilities are kept, because either may be too small to recover from the other.
 *
 * @param duration until it commits or aborts
 */
record AttemptOutcome(double commitProbability, double abortProbability, double duration) {
  /** Commits per unit of time of a thread that makes such attempts without pause. */
  double commitRate() {
    return commitProbability / duration;
  }

  /** Aborts per unit of time of such a thread. */
  double abortRate() {
    return abortProbability / duration;
  }

  /** The average attempt, if {@code share} of all are like {@code other} and the rest like this. */
  AttemptOutcome mix(AttemptOutcome other, double share) {
    return new AttemptOutcome(
        (1 - share) * commitProbability + share * other.commitProbability,
        (1 - share) * abortProbability + share * other.abortProbability,
        (1 - share) * duration + share * other.duration);
  }
}
