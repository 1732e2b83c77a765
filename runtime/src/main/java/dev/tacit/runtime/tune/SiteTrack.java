package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.mode.Feature;
import dev.tacit.runtime.tune.mode.Features;

/** What the controller remembers of one site. */
final class SiteTrack {
  /** Turns a time into bytecodes where none can be counted: about what compiled code executes. */
  static final double BYTECODES_PER_NANO = 4;

  /** What a compiled bytecode takes on average in code that mostly waits for memory. */
  private static final double SLOWEST_BYTECODE_NANOS = 4;

  /** After running in so many windows, a site's time is no longer that of cold code. */
  private static final int COLD_WINDOWS = 25;

  private static final int TINY_BYTECODES = 100;

  /** With room for the cost of timing. Untracked code can make few bytecodes take longer. */
  private static final int TINY_NANOS = 1_000;

  private static final int PROBE_MEMORY = 8;
  private static final int SAMPLE_MEMORY = 128;
  private static final int FEWEST_TO_TRIM = 8;
  private static final int SAMPLES_PER_WINDOW = 32;

  /** A site that has run less than this is not worth another set of twins. */
  private static final int COMMITS_BEFORE_PROBE = 16;

  final Site site;

  // Of one iteration, if the site is a loop's body.
  private final Mean size = new Mean();
  private final Mean readSet = new Mean();
  private final Mean writeSet = new Mean();
  private final Mean sampledReadSet = new Mean();
  private final Mean sampledWriteSet = new Mean();
  private final Mean iterationNanos = new Mean();

  private final Mean batchSize = new Mean();
  private final Mean runNanos = new Mean();
  private final Mean betweenNanos = new Mean();
  private final Mean nextSize = new Mean();
  private final Mean nextReadSet = new Mean();
  private final Mean nextWriteSet = new Mean();
  private final Mean windowLatency = new Mean();

  // The samples since runNanos last took any in.
  private int timed;
  private long timedNanos;
  private long longestNanos;

  private long age;
  private Counts total = Counts.ZERO;
  private Counts recent = Counts.ZERO;

  /** The number of the window in which a probe was last asked for. */
  long probeWindow;

  SiteTrack(Site site) {
    this.site = site;
  }

  void add(Sample sample) {
    double iterations = sample.iterations();
    if (sample.bytecodes() >= 0) {
      size.follow(sample.bytecodes() / iterations, PROBE_MEMORY);
      readSet.follow(sample.readSet() / iterations, PROBE_MEMORY);
      writeSet.follow(sample.writeSet() / iterations, PROBE_MEMORY);
    }
    if (sample.weight() == 0) {
      return;
    }
    batchSize.follow(iterations, PROBE_MEMORY);
    timed++;
    timedNanos += sample.runNanos();
    longestNanos = Math.max(longestNanos, sample.runNanos());
    iterationNanos.follow(sample.runNanos() / iterations, SAMPLE_MEMORY);
    windowLatency.add(sample.latencyNanos() / iterations, sample.weight() * iterations);
    if (sample.readSet() >= 0) {
      sampledReadSet.follow(sample.readSet() / iterations, SAMPLE_MEMORY);
    }
    if (sample.writeSet() >= 0) {
      sampledWriteSet.follow(sample.writeSet() / iterations, SAMPLE_MEMORY);
    }
  }

  /** Notes that a thread went from this site to {@code next}. */
  void followedBy(SiteTrack next, long nanos) {
    betweenNanos.follow((double) nanos, SAMPLE_MEMORY);
    if (next.isProbed()) {
      nextSize.follow(next.size.orElse(0), SAMPLE_MEMORY);
      nextReadSet.follow(next.readSet.orElse(0), SAMPLE_MEMORY);
      nextWriteSet.follow(next.writeSet.orElse(0), SAMPLE_MEMORY);
    }
  }

  /** Ends a window, sets the site's sampling rate for the next, and tells whether it ran. */
  boolean endWindow() {
    Counts now = site.counts();
    recent = now.minus(total);
    total = now;
    long ended = recent.commits() - recent.htmCommits() + recent.rollbacks();
    site.sampleOneIn(ended / batchSize() / SAMPLES_PER_WINDOW);
    return recent.commits() + recent.aborts() + recent.rollbacks() > 0;
  }

  /** Takes in the window's times, less the longest, which may be a thread's loss of its core. */
  void endSamples() {
    if (timed >= FEWEST_TO_TRIM) {
      runNanos.follow((double) (timedNanos - longestNanos) / (timed - 1), 0);
    } else if (timed > 0) {
      runNanos.follow((double) timedNanos / timed, 1);
    }
    // A long transaction warms its code as much as the windows that it spans.
    age += Math.max(1, Math.min(COLD_WINDOWS / 4, timedNanos / Controller.WINDOW_NANOS));
    timed = 0;
    timedNanos = 0;
    longestNanos = 0;
  }

  SiteWindow report(long nanos, int threads) {
    return new SiteWindow(
        site,
        nanos,
        site.runningMode(),
        features(threads),
        isProbed(),
        recent,
        windowLatency.take());
  }

  Counts recent() {
    return recent;
  }

  /** How many counted commits a transaction has held lately: each iteration of a loop is one. */
  long batchSize() {
    return Math.round(batchSize.orElse(1));
  }

  /** The mean time of a transaction's last attempt. */
  double runNanos() {
    return runNanos.orElse(0);
  }

  /**
   * The same, but scaled to fit the window, and no longer than its bytecodes could take once
   * compiled. That bound lapses, since untracked code has no count.
   */
  double lengthNanos(double scale) {
    double compiled = size.orElse(0) * batchSize() * SLOWEST_BYTECODE_NANOS;
    return Math.min(scale * runNanos(), isCold() ? compiled : Double.MAX_VALUE);
  }

  /** Such a site takes the lock to commit anyway, and has nothing else to overlap. */
  boolean isTinyWriter() {
    return size.orElse(0) * batchSize() < TINY_BYTECODES
        && runNanos() < TINY_NANOS
        && writeSet.orElse(0) >= 1;
  }

  boolean isCold() {
    return age < COLD_WINDOWS;
  }

  boolean canOverlap() {
    return site.mode() != SiteMode.SERIAL && !hasEffects();
  }

  /** The time that the last window's commits took together. */
  double busyNanos() {
    return runNanos() * recent.commits() / batchSize.orElse(1);
  }

  boolean isProbed() {
    return !size.isEmpty();
  }

  /** A probe cannot get past an outside effect. */
  boolean canBeProbed() {
    // A probe runs alone, and a site that asks for STM is promised that its writes block no one.
    boolean mayRunAlone = site.mode() != SiteMode.STM || Control.probesEverySite;
    return mayRunAlone && total.commits() >= COMMITS_BEFORE_PROBE && !hasEffects();
  }

  boolean hasEffects() {
    return 2 * recent.irrevocableCommits() > recent.commits();
  }

  Features features(int threads) {
    double bytecodes = size.orElse(iterationNanos.orElse(0) * BYTECODES_PER_NANO);
    return new Features(
        threads,
        bytecodes,
        readSet.orElse(sampledReadSet.orElse(0)),
        writeSet.orElse(sampledWriteSet.orElse(0)),
        betweenNanos.orElse(0) * BYTECODES_PER_NANO,
        nextSize.orElse(0),
        nextReadSet.orElse(0),
        nextWriteSet.orElse(0),
        bytecodes * site.loopIterations());
  }

  /** The features of a whole transaction, however many iterations share it. */
  Features transactionFeatures(int threads) {
    Features one = features(threads);
    int iterations = site.iterationsPerTransaction();
    return iterations == 1
        ? one
        : one.with(Feature.SIZE, one.size() * iterations)
            .with(Feature.READ_SET, one.readSet() * iterations)
            .with(Feature.WRITE_SET, one.writeSet() * iterations);
  }
}
