package dev.tacit.runtime.tune.batch;

import dev.tacit.runtime.tune.mode.BatchSizer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntSupplier;

/** One loop's batch size in one mode: gathers its threads' timings into windows for the search. */
final class SizeSearch {
  /** Beyond this, the cost of a transaction is too small a share to measure. */
  static final int LARGEST = 4096;

  /** Several turns of the waiting room, so that a window sees threads take over from each other. */
  static final long WINDOW_NANOS = 4_000_000;

  /** A longer batch would gain nothing, and would hold up others and hide its own progress. */
  private static final double LONGEST_BATCH_NANOS = 1_000_000;

  /** A report costs a thousandth of this, or a hundredth if threads take turns at it. */
  private static final double STRETCH_NANOS = 50_000;

  private record Start(BatchSizer sizer, int predicted) {}

  /** By powers of two. More threads may want another size though the cost has not moved. */
  private final Map<Integer, Start> byThreads = new HashMap<>();

  private BatchSizer sizer = new BatchSizer(1, LARGEST);
  private volatile int size = 1;
  private volatile int stretch = 16;
  private int predicted;
  private int affordable = LARGEST;

  private boolean started;
  private long coveredUntil;
  private long busyNanos;
  private long iterations;

  int size() {
    return size;
  }

  int stretch() {
    return stretch;
  }

  /** The size that has measured best. */
  synchronized int best() {
    return Math.min(sizer.best(), affordable);
  }

  synchronized boolean hasSettled() {
    return sizer.hasSettled();
  }

  /** What the model said, or 0 if it has not been asked. */
  synchronized int predicted() {
    return predicted;
  }

  /**
   * Switches to the search for about this many threads. One that is new starts at the model's size,
   * unless measurement has already led to a larger one.
   */
  synchronized void setThreads(int threads, IntSupplier prediction) {
    int scale = Integer.highestOneBit(threads);
    Start known = byThreads.get(scale);
    if (known == null) {
      int guess = prediction.getAsInt();
      boolean goesOn = byThreads.isEmpty() && (sizer.hasSettled() || guess <= sizer.best());
      known = new Start(goesOn ? sizer : new BatchSizer(Math.max(guess, best()), LARGEST), guess);
      byThreads.put(scale, known);
    }
    predicted = known.predicted;
    if (sizer != known.sizer) {
      sizer = known.sizer;
      publish();
    }
  }

  /**
   * A window's cost is the time in which any thread was in the loop, over all their iterations.
   * Adding up the threads' own times would charge a long wait to the window in which it ended.
   */
  synchronized void report(int ranAt, long count, long start, long end) {
    if (!started || start - coveredUntil > 0) {
      started = true;
      coveredUntil = start;
    }
    long uncovered = Math.max(0, end - coveredUntil);
    coveredUntil += uncovered;
    if (ranAt != size) {
      return;
    }
    busyNanos += uncovered;
    iterations += count;
    double cost = (double) busyNanos / (double) iterations;
    if (busyNanos >= WINDOW_NANOS) {
      sizer.observe(cost);
      affordable = atLeastOne(LONGEST_BATCH_NANOS / cost);
      stretch = atLeastOne(STRETCH_NANOS / cost);
      publish();
    } else if ((double) (end - start) < STRETCH_NANOS / 4 && stretch <= count) {
      stretch = atLeastOne(2.0 * stretch);
    }
  }

  private void publish() {
    size = Math.min(sizer.running(), affordable);
    busyNanos = 0;
    iterations = 0;
  }

  private static int atLeastOne(double count) {
    return (int) Math.max(1, Math.min(count, 1 << 20));
  }
}
