package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.experiment.Rest;
import dev.tacit.runtime.tune.limit.Forecast.Choice;
import dev.tacit.runtime.tune.measure.Intervals;
import dev.tacit.runtime.tune.measure.Window;

/**
 * Sets the limit that a Markov chain predicts to be best, after Di Sanzo et al., "Adaptive
 * Model-based Scheduling in Software Transactional Memory".
 *
 * <p>Running in place and speculating say nothing of each other, so each has its own forecast, and
 * the one not in use is visited now and then. Predictions that keep failing discard both.
 */
final class McatsPolicy implements Policy {
  private static final int PROBE_INTERVALS = 3;

  private static final long LONGEST_REST_NANOS = 3_200_000_000L;

  /** A prediction that is out by this factor has failed. */
  private static final double FAILURE = 1.5;

  /** So many failures in a row mean a new workload rather than a pause or a bad move. */
  private static final int FAILURES_TO_FORGET = 3;

  private final Intervals intervals = new Intervals(0);
  private final InPlaceLoad load = new InPlaceLoad();
  private final Rest rest = new Rest(LONGEST_REST_NANOS);
  private final Arbiter arbiter;
  private Forecast inPlace = new Forecast();
  private Forecast speculative = new Forecast();
  private Choice choice = new Choice(1, Double.NaN);

  /** The prediction when the two regimes were last compared. */
  private double comparedThroughput = Double.NaN;

  private int failures;
  private int probeIntervalsLeft;

  McatsPolicy(Arbiter arbiter) {
    this.arbiter = arbiter;
  }

  @Override
  public String name() {
    return "mcats";
  }

  @Override
  public int initialLimit(int cores) {
    return choice.limit();
  }

  @Override
  public int limit() {
    return choice.limit();
  }

  @Override
  public int next(Window window) {
    Window interval = intervals.add(window, choice.limit());
    if (interval != null) {
      checkPrediction(interval);
      if (interval.limit() == 1) {
        inPlace.learn(interval);
        load.observe(interval);
      } else {
        speculative.learn(interval);
      }
      choice = choose(interval);
      if (isExperimenting()) {
        arbiter.claim(this);
      } else {
        arbiter.release(this);
      }
    }
    return choice.limit();
  }

  @Override
  public double predictedThroughput() {
    return choice.throughput();
  }

  @Override
  public boolean isExperimenting() {
    return probeIntervalsLeft > 0;
  }

  private void checkPrediction(Window interval) {
    boolean failed = areFarApart(interval.throughput(), choice.throughput());
    failures = failed && probeIntervalsLeft == 0 ? failures + 1 : 0;
    if (failures == FAILURES_TO_FORGET) {
      failures = 0;
      inPlace = new Forecast();
      speculative = new Forecast();

      comparedThroughput = Double.NaN;
      rest.reset();
      rest.begin(0);
    }
  }

  private Choice choose(Window interval) {
    Choice alone = inPlace.best(interval, 1, 1);
    if (interval.ceiling() == 1) {
      probeIntervalsLeft = 0;
      return alone;
    }
    Choice together = speculative.best(interval, 2, interval.ceiling());
    boolean wasAlone = interval.limit() == 1;
    Choice stay = wasAlone ? alone : together;
    Choice change = wasAlone ? together : alone;
    if (probeIntervalsLeft > 0) {
      if (!wasAlone && isWarming(interval, alone, together)) {
        speculative = new Forecast();
        return together;
      }
      // Going up needs a second interval to try the limit that the first suggests; going down not.
      boolean farBehind = wasAlone && FAILURE * FAILURE * stay.throughput() < change.throughput();
      probeIntervalsLeft = farBehind ? 0 : probeIntervalsLeft - 1;
      if (probeIntervalsLeft > 0) {
        return stay;
      }
      comparedThroughput = Math.max(alone.throughput(), together.throughput());
    }
    if (areFarApart(stay.throughput(), comparedThroughput)) {
      // The forecast in use has followed a change that the other has not seen.
      comparedThroughput = Double.NaN;
      rest.reset();
    } else if (change.throughput() > stay.throughput()) {
      return change;
    }
    rest.spend(interval.nanos());
    if (rest.isOver() && (!wasAlone || load.isWorthOverlapping())) {
      startProbe(wasAlone);
      return change;
    }
    return stay;
  }

  private static boolean areFarApart(double one, double other) {
    return Math.max(one, other) > FAILURE * Math.min(one, other);
  }

  private static boolean isWarming(Window interval, Choice alone, Choice together) {
    double slower = Math.min(interval.throughput(), together.throughput());
    return interval.isWarmingUp() && !(slower > alone.throughput());
  }

  private void startProbe(boolean upward) {
    if (upward) {
      speculative = new Forecast();
    } else {
      inPlace = new Forecast();
    }
    probeIntervalsLeft = PROBE_INTERVALS;
    rest.begin(0);
  }
}
