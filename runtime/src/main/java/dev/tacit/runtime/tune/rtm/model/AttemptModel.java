package dev.tacit.runtime.tune.rtm.model;

import java.util.function.IntToDoubleFunction;

/**
 * Follows one hardware attempt from access to access (sections IV-C to IV-E).
 *
 * <p>Access i comes at time i·C/L. Until the next, or until the commit ends, the attempt holds i
 * lines and is hit at a rate proportional to i. Its mean duration is the integral of its chance to
 * be alive. That equals the paper's sum over abort times, and also counts the time spent before a
 * capacity abort.
 *
 * @param logFits the logarithm of the chance that so many accesses cause no capacity abort
 */
record AttemptModel(int length, Timing timing, IntToDoubleFunction logFits) {
  /** An attempt is as good as dead when the logarithm of its chance falls below this. */
  private static final double HOPELESS = -50;

  /** The rate at which {@code rivals} other transactions conflict on one given line: H(i)/i. */
  static double conflictRate(
      int rivals, double length, double granules, double writeProbability, Timing timing) {
    double accessRate = rivals * length / timing.inHardware();
    double eitherWrites = writeProbability * (2 - writeProbability);
    return accessRate * eitherWrites / granules;
  }

  /** Lines held, integrated over a whole attempt; times the conflict rate, the hits to expect. */
  static double exposure(long length, Timing timing) {
    return (length - 1) * timing.body() / 2 + length * timing.commit();
  }

  /**
   * The average attempt.
   *
   * @param conflictRate per line held
   * @param cascadeRate at which others take the fall-back lock, which aborts it whatever it holds
   */
  AttemptOutcome attempt(double conflictRate, double cascadeRate) {
    double step = timing.body() / length;
    double duration = timing.begin() + step;
    double logUnhit = 0;
    double logAlive = 0;
    for (int held = 1; held <= length && logAlive > HOPELESS; held++) {
      double window = held < length ? step : timing.commit();
      double hits = (held * conflictRate + cascadeRate) * window;
      logAlive = logUnhit + logFits.applyAsDouble(held);
      duration += Math.exp(logAlive) * window * (hits == 0 ? 1 : -Math.expm1(-hits) / hits);
      logUnhit -= hits;
      logAlive -= hits;
    }
    return new AttemptOutcome(Math.exp(logAlive), Math.abs(Math.expm1(logAlive)), duration);
  }
}
