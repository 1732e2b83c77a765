package dev.tacit.runtime.tune.rtm.model;

/**
 * A stand-in for the chain whose cost does not grow with the number of threads.
 *
 * <p>It follows one transaction, and treats the others as a steady stream of lock acquisitions. The
 * stream aborts attempts, more transactions reach their last attempt, and the stream swells; the
 * loop below finds where that settles. Capacity aborts play no part, because the runtime spends no
 * budget on them.
 */
final class MeanField {
  /** Longer transactions are followed in this many steps, of several lines each. */
  private static final int MAX_STEPS = 16;

  private static final int MAX_ROUNDS = 100;
  private static final double TOLERANCE = 1e-5;

  /** A sample in which every attempt aborted would otherwise mean an infinite conflict rate. */
  private static final double MAX_CONFLICT_PROBABILITY = 0.999;

  private final int threads;
  private final AttemptModel model;
  private final double conflictRate;
  private final AttemptOutcome direct;

  MeanField(Footprint footprint) {
    threads = footprint.threads();
    int steps = (int) Math.min(footprint.lines(), MAX_STEPS);
    model = new AttemptModel(steps, footprint.timing(), held -> 0);
    double hits = -Math.log1p(-Math.min(footprint.conflictProbability(), MAX_CONFLICT_PROBABILITY));
    conflictRate = hits / AttemptModel.exposure(steps, model.timing());
    direct = model.attempt(conflictRate, 0);
  }

  /** Transactions that all threads commit per unit of time. */
  double throughput(int budget) {
    AttemptOutcome attempt = direct;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      double abort = attempt.abortProbability();
      double onLastAttempt = Math.pow(abort, budget - 1) / attempts(abort, budget);
      attempt = model.attempt(conflictRate, (threads - 1) * onLastAttempt * direct.abortRate());
      if (attempt.abortProbability() - abort < TOLERANCE) {
        break;
      }
    }
    double abort = attempt.abortProbability();
    // Threads share their time in hardware, but each turn under the lock stops them all.
    double inHardware = attempts(abort, budget) * attempt.duration() / threads;
    return 1 / (inHardware + Math.pow(abort, budget) * model.timing().underLock());
  }

  /** The mean number of hardware attempts of one transaction. */
  private static double attempts(double abortProbability, int budget) {
    double attempts = 0;
    for (int i = 0; i < budget; i++) {
      attempts = 1 + abortProbability * attempts;
    }
    return attempts;
  }
}
