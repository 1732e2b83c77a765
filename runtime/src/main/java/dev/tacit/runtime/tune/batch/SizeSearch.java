package dev.tacit.runtime.tune.batch;

import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.experiment.Experiment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One loop's batch size in one mode. The loop's threads report their times, and the controller runs
 * a pattern search on them: it multiplies or divides the size by a step for as long as that pays.
 */
final class SizeSearch {
  /** Beyond this, the cost of a transaction is too small a share to measure. */
  static final int LARGEST = 4096;

  /**
   * Several turns of the waiting room, so that a reading sees threads take over from each other.
   */
  static final long READING_NANOS = 4_000_000;

  /** Saves most of what batching can, until the model or a measurement knows better. */
  private static final int FIRST_SIZE = 16;

  /** The last leads off a plateau of sizes at which every batch aborts, and which cost the same. */
  private static final double[] STEPS = {8, 1 / 8.0, 2, 1 / 2.0, 1.25, 1 / 1.25, 1 / 64.0};

  private static final double TRIAL_SHARE = 0.01;
  private static final long LONGEST_REST_NANOS = 16_000_000_000L;

  /** A longer batch would gain nothing, and would hold up others and hide its own progress. */
  private static final double LONGEST_BATCH_NANOS = 1_000_000;

  /** A report costs a thousandth of this, or a hundredth if threads take turns at it. */
  private static final double STRETCH_NANOS = 50_000;

  private record Search(Experiment<Integer> experiment, int predicted) {}

  /** By powers of two. More threads may want another size though the cost has not moved. */
  private final Map<Integer, Search> byThreads = new HashMap<>();

  /** For the experiment, and for the length of batches and stretches. */
  private final Timings window = new Timings();

  private final Timings pace = new Timings();

  private @Nullable Search search;
  private volatile int size = 1;
  private volatile int stretch = 16;
  private int wanted = FIRST_SIZE;
  private int affordable = 1;
  private boolean started;
  private long coveredUntil;

  int size() {
    return size;
  }

  int stretch() {
    return stretch;
  }

  /** The size that has measured best. */
  synchronized int best() {
    return Math.min(held(), affordable);
  }

  synchronized boolean hasSettled() {
    return search != null && search.experiment.hasSettled();
  }

  /** What the model said, or 0 if it has not been asked. */
  synchronized int predicted() {
    return search == null ? 0 : search.predicted;
  }

  /**
   * Switches to the search for about this many threads. One that is new starts at the model's size,
   * unless a larger one is already in use.
   *
   * @param prediction gives 0 while the loop has not been probed
   */
  synchronized void setThreads(int threads, IntSupplier prediction, Arbiter arbiter) {
    int scale = Integer.highestOneBit(threads);
    Search known = byThreads.get(scale);
    int guess = known == null || known.predicted == 0 ? prediction.getAsInt() : known.predicted;
    if (known == null || guess != known.predicted) {
      boolean goesOn = known != null && (known.experiment.hasSettled() || guess <= held());
      int start = Math.min(Math.max(guess, held()), LARGEST);
      known =
          new Search(
              known != null && goesOn
                  ? known.experiment
                  : new Experiment<>(arbiter, start, TRIAL_SHARE, LONGEST_REST_NANOS),
              guess);
      byThreads.put(scale, known);
    }
    if (search != null && search.experiment != known.experiment) {
      search.experiment.abandonTrial();
    }
    search = known;
    want(known.experiment.running());
  }

  /** Gives the experiment what has been reported, if that is enough for a reading. */
  synchronized void endWindow() {
    if (search != null && window.nanos >= READING_NANOS) {
      long nanos = window.nanos;
      search.experiment.observe(nanos, 1 / window.takeCost(), false, this::neighbours);
      want(search.experiment.running());
    }
  }

  /**
   * The cost is the time in which any thread was in the loop, over all their iterations. Adding up
   * the threads' own times would charge a long wait to the window in which it ended.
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
    window.add(uncovered, count);
    pace.add(uncovered, count);
    if (pace.nanos >= READING_NANOS) {
      double cost = pace.takeCost();
      affordable = atLeastOne(LONGEST_BATCH_NANOS / cost);
      stretch = atLeastOne(STRETCH_NANOS / cost);
      size = Math.min(wanted, affordable);
    } else if ((double) (end - start) < STRETCH_NANOS / 4 && stretch <= count) {
      // So quick a stretch would have been affordable as one batch.
      affordable = Math.max(affordable, atLeastOne((double) count));
      stretch = atLeastOne(2.0 * stretch);
      size = Math.min(wanted, affordable);
    }
  }

  private int held() {
    return search == null ? FIRST_SIZE : search.experiment.held();
  }

  private List<Integer> neighbours() {
    int best = best();
    return Arrays.stream(STEPS)
        .mapToObj(step -> Math.min(atLeastOne(Math.rint(best * step)), LARGEST))
        .filter(next -> next != best && next <= affordable)
        .toList();
  }

  private void want(int running) {
    if (wanted != running) {
      wanted = running;
      size = Math.min(wanted, affordable);
      window.takeCost();
    }
  }

  private static int atLeastOne(double count) {
    return (int) Math.max(1, Math.min(count, 1 << 20));
  }

  private static final class Timings {
    long nanos;
    long iterations;

    void add(long moreNanos, long moreIterations) {
      nanos += moreNanos;
      iterations += moreIterations;
    }

    /** Returns the time of one iteration, and starts afresh. */
    double takeCost() {
      double cost = (double) nanos / (double) iterations;
      nanos = 0;
      iterations = 0;
      return cost;
    }
  }
}
