package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.limit.mcats.Chain;
import dev.tacit.runtime.tune.limit.mcats.StateTimes;
import dev.tacit.runtime.tune.measure.Mean;
import dev.tacit.runtime.tune.measure.StateSample;
import dev.tacit.runtime.tune.measure.Window;

/** Fits the chain to the intervals of one regime, in place or speculative, and predicts from it. */
final class Forecast {
  /** About how many timed attempts to remember when they come slowly. */
  private static final double SAMPLES_KEPT = 200;

  /** How much of the past survives an interval that brings plenty of samples. */
  private static final double LEAST_KEPT = 0.8;

  private final StateTimes times = new StateTimes();
  private final Corrections corrections = new Corrections();
  private final Mean betweenNanos = new Mean(16);

  /** A limit, and the commits a second expected under it. */
  record Choice(int limit, double throughput) {}

  void learn(Window interval) {
    double attempts = 0;
    double running = 0;
    for (StateSample sample : interval.samples()) {
      double count = (double) sample.commits() + sample.aborts();
      attempts += count;
      running += count * Math.min(sample.running(), interval.lanes());
    }
    times.fade(Math.max(LEAST_KEPT, 1 - attempts / SAMPLES_KEPT));
    for (StateSample sample : interval.samples()) {
      times.addAttempts(
          Math.min(sample.running(), interval.lanes()),
          (double) sample.commits(),
          (double) sample.commitNanos(),
          (double) sample.aborts(),
          (double) sample.abortNanos());
    }
    if (times.isEmpty() && interval.commits() > 0) {
      // Nothing was timed yet: let the exact counts stand for one sample, with every lane busy.
      double nanos = 1e9 * interval.lanes() * interval.commitRatio() / interval.throughput();
      times.addAttempts(interval.lanes(), 1, nanos, 0, 0);
      attempts++;
      running += interval.lanes();
    }
    if (attempts > 0 && interval.commits() > 0) {
      // The exact counts say far more about aborts than the few timed attempts do.
      times.addAbortProbability(running / attempts, 1 - interval.commitRatio(), attempts);
    }
    betweenNanos.add(interval.betweenNanos());
    if (!times.isEmpty()) {
      corrections.add(
          interval, 1e9 * chain(interval, interval.lanes()).throughput(interval.lanes()));
    }
  }

  /** Returns the best limit in a range, for the threads of {@code now}; NaN marks no knowledge. */
  Choice best(Window now, int lowest, int highest) {
    Choice best = new Choice(lowest, Double.NaN);
    if (times.isEmpty()) {
      return best;
    }
    Chain chain = chain(now, highest);
    for (int limit = lowest; limit <= highest; limit++) {
      double throughput = 1e9 * chain.throughput(limit) * corrections.factor(limit);
      if (limit == lowest || throughput > best.throughput()) {
        best = new Choice(limit, throughput);
      }
    }
    return best;
  }

  private Chain chain(Window now, int highestLimit) {
    return times.chain(Math.max(1, now.threads()), betweenNanos.orElse(0), highestLimit);
  }
}
