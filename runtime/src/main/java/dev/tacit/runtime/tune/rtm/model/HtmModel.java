package dev.tacit.runtime.tune.rtm.model;

/** Predicts how a workload fares on best-effort hardware transactions with a fall-back lock. */
public final class HtmModel {
  private HtmModel() {}

  /**
   * Checks the size of a request without solving it.
   *
   * @throws IllegalArgumentException with the number of states, if the chain is too large
   */
  public static void requireSolvable(Workload workload) {
    StateSpace.checkedSize(workload.threads(), workload.budget());
  }

  /**
   * Solves the chain and averages over its states (section IV-F).
   *
   * @throws IllegalArgumentException as {@link #requireSolvable} does
   */
  public static Prediction predict(Workload workload) {
    Contention contention = new Contention(workload);
    RetryChain chain = new RetryChain(workload, contention);
    double[] shares = StationarySolver.solve(chain.chain());

    double inTransactions = 0;
    double lockCommits = 0;
    double hardwareCommits = 0;
    double aborts = 0;
    for (int i = 0; i < shares.length; i++) {
      RetryChain.State state = chain.states().get(i);
      inTransactions += shares[i] * (state.speculative() + state.locking());
      if (state.locking() > 0) {
        lockCommits += shares[i] / workload.timing().underLock();
      } else if (state.speculative() > 0 && shares[i] > 0) {
        AttemptOutcome attempt = contention.withCascades(state.speculative(), state.dangerous());
        hardwareCommits += shares[i] * state.speculative() * attempt.commitRate();
        aborts += shares[i] * state.speculative() * attempt.abortRate();
      }
    }

    // Little's law, on the transactions first. Taking the gaps off the time of all blocks instead
    // would magnify the model's error by gap / time, and could give a negative response time.
    double responseTime = inTransactions / (hardwareCommits + lockCommits);
    double transactional = workload.transactionProbability();
    double blockTime = transactional * responseTime + (1 - transactional) * workload.timing().gap();
    return new Prediction(
        aborts / (aborts + hardwareCommits), workload.threads() / blockTime, responseTime);
  }
}
