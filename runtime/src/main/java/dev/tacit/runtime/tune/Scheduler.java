package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.limit.Policies;
import dev.tacit.runtime.tune.limit.Policy;
import dev.tacit.runtime.tune.limit.PredictionErrors;
import dev.tacit.runtime.tune.measure.Window;
import org.jspecify.annotations.Nullable;

/** The policy in force, and the one place where the admission limit is changed. */
public final class Scheduler {
  public static final Scheduler INSTANCE = new Scheduler();

  private static final String DEFAULT_POLICY = "adaptive";

  /** The weight of the newest window in the throughputs shown. */
  private static final double SMOOTHING = 0.25;

  /** Beside a transaction this long the gate costs nothing, and it counts those that run. */
  private static final double LONG_NANOS = 20_000;

  private final Arbiter arbiter = new Arbiter();

  /** Null until first needed, to keep its classes out of start-up. */
  private @Nullable Policy policy;

  private volatile int limit = 1;
  private double measured;
  private double predicted;
  private PredictionErrors errors = new PredictionErrors();

  private Scheduler() {}

  public synchronized String policyName() {
    return policy == null ? DEFAULT_POLICY : policy.name();
  }

  /**
   * Changes the policy at once.
   *
   * @throws IllegalArgumentException if there is no such policy; the old one then stays
   */
  public void setPolicy(@Nullable String name) {
    Policy parsed = Policies.parse(name == null ? "" : name, arbiter);
    synchronized (this) {
      policy = parsed;
      Sites.setSchedulerChosen(!parsed.name().equals(DEFAULT_POLICY));
      predicted = 0;
      errors = new PredictionErrors();
      limitTo(parsed.initialLimit(Runtime.getRuntime().availableProcessors()), false);
    }
  }

  public int limit() {
    return limit;
  }

  public int waiting() {
    return Gate.waiting() + SequenceLock.waiting();
  }

  public synchronized double predictedThroughput() {
    return predicted;
  }

  public synchronized double measuredThroughput() {
    return measured;
  }

  public synchronized double predictionError() {
    return errors.recent();
  }

  public synchronized double meanPredictionError() {
    return errors.mean();
  }

  public synchronized double meanLastWindowError() {
    return errors.meanOfLastWindow();
  }

  Arbiter arbiter() {
    return arbiter;
  }

  synchronized Policy policy() {
    if (policy == null) {
      policy = Policies.parse(DEFAULT_POLICY, arbiter);
    }
    return policy;
  }

  /**
   * Records a window, and applies the policy's decision.
   *
   * @param threads the most that have lately run transactions
   * @param teach false if the window says nothing about its limit, so the policy must not see it
   */
  synchronized SchedulerWindow decide(Window window, int threads, boolean teach) {
    Policy current = policy();
    double expected = current.predictedThroughput();
    measured = smooth(measured, window.throughput());
    if (Double.isFinite(expected)) {
      predicted = smooth(predicted, expected);
    }
    if (teach) {
      errors.add(window, expected);
      current.next(window);
    }
    // Asked afresh, since an interrupted trial must not leave its limit in force.
    int next = current.limit();
    boolean idleGate = next > 1 && next >= threads && !(window.work().lengthNanos() >= LONG_NANOS);
    limitTo(next, idleGate && !current.isFixed());
    return new SchedulerWindow(current.name(), window, expected, next, waiting());
  }

  synchronized void idle() {
    measured = 0;
    predicted = 0;
  }

  private static double smooth(double old, double value) {
    return old == 0 ? value : old + SMOOTHING * (value - old);
  }

  /** A gate that holds nobody back is better open, for only then is the optimistic fast path. */
  private void limitTo(int next, boolean open) {
    limit = next;
    int slots = open ? Math.max(next, Gate.OPEN) : next;
    if (slots != Gate.limit()) {
      Gate.setLimit(slots);
      Sites.replan();
    }
  }
}
