package dev.tacit.examples.phases;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/** When the threads of one phase finished their calls. */
final class Timeline {
  private static final int STEP_MILLIS = 100;

  private final long start = System.nanoTime();
  private final AtomicLongArray calls;
  private final AtomicLong lastProgress = new AtomicLong();
  private final AtomicLong longestStall = new AtomicLong();

  Timeline(int millis) {
    calls = new AtomicLongArray(millis / STEP_MILLIS);
  }

  /** Counts finished calls, and returns whether the phase goes on. */
  boolean add(int count) {
    long now = System.nanoTime() - start;
    long before = lastProgress.getAndAccumulate(now, Math::max);
    if (before > 0 && now - before > longestStall.get()) {
      longestStall.accumulateAndGet(now - before, Math::max);
    }
    int step = (int) (now / 1_000_000 / STEP_MILLIS);
    if (step >= calls.length()) {
      return false;
    }
    calls.addAndGet(step, count);
    return true;
  }

  /** The calls a second, as the median of the phase's second half. */
  double steadySpeed() {
    double[] speeds = new double[calls.length() - calls.length() / 2];
    Arrays.setAll(speeds, i -> speed(calls.length() / 2 + i));
    Arrays.sort(speeds);
    return speeds[speeds.length / 2];
  }

  /** The time to the end of the first step that has 90% of the steady speed. */
  int millisToAdapt() {
    int step = 0;
    while (speed(step) < 0.9 * steadySpeed()) {
      step++;
    }
    return (step + 1) * STEP_MILLIS;
  }

  /** The longest time in which no thread finished its calls, once the first had. */
  double longestStallMillis() {
    return longestStall.get() / 1e6;
  }

  private double speed(int step) {
    return calls.get(step) * 1000.0 / STEP_MILLIS;
  }
}
