package dev.tacit.runtime.tune.rtm.model;

/**
 * What each step takes, in any one unit of time.
 *
 * @param body a transaction's own work (C)
 * @param begin starting a hardware attempt (T_B)
 * @param commit committing one (T_C)
 * @param lockAcquire taking the fall-back lock
 * @param lockRelease releasing it
 * @param gap a block of code outside transactions (C_n)
 */
public record Timing(
    double body, double begin, double commit, double lockAcquire, double lockRelease, double gap) {
  /** Refuses a time that is negative, not a number, or absurdly large or small. */
  public Timing {
    Require.time("time", body);
    Require.timeOrZero("begin", begin);
    Require.timeOrZero("commit", commit);
    Require.timeOrZero("lock-acquire", lockAcquire);
    Require.timeOrZero("lock-release", lockRelease);
    Require.timeOrZero("gap", gap);
  }

  double inHardware() {
    return begin + body + commit;
  }

  double underLock() {
    return lockAcquire + body + lockRelease;
  }
}
