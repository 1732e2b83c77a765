package dev.tacit.runtime.tune.measure;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.site.Counts;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import java.util.EnumMap;
import java.util.Map;

/** What the controller remembers of one site. */
public final class SiteTrack {

  /** What a compiled bytecode takes on average in code that mostly waits for memory. */
  private static final double SLOWEST_BYTECODE_NANOS = 4;

  /** After running in so many windows, a site's time is no longer that of cold code. */
  private static final int COLD_WINDOWS = 25;

  private static final int TINY_BYTECODES = 100;

  /** With room for the cost of timing. Untracked code can make few bytecodes take longer. */
  private static final int TINY_NANOS = 1_000;

  /** A probe holds the lock, and while it is interpreted takes dozens of times as long. */
  private static final long LONGEST_PROBED_NANOS = 1_000_000;

  private static final int PROBE_MEMORY = 8;
  private static final int SAMPLE_MEMORY = 128;
  private static final int FEWEST_TO_TRIM = 8;
  private static final int SAMPLES_PER_WINDOW = 32;

  private final Site site;

  // Of one iteration, if the site is a loop's body.
  private final Mean size = new Mean(PROBE_MEMORY);
  private final Mean readSet = new Mean(PROBE_MEMORY);
  private final Mean writeSet = new Mean(PROBE_MEMORY);
  private final Mean sampledReadSet = new Mean(SAMPLE_MEMORY);
  private final Mean sampledWriteSet = new Mean(SAMPLE_MEMORY);
  private final Mean iterationNanos = new Mean(SAMPLE_MEMORY);

  private final Mean writeShare = new Mean(SAMPLE_MEMORY);
  private final Mean batchSize = new Mean(PROBE_MEMORY);
  private final Mean runNanos = new Mean(2);
  private final Mean betweenNanos = new Mean(SAMPLE_MEMORY);
  private final Mean nextSize = new Mean(SAMPLE_MEMORY);
  private final Mean nextReadSet = new Mean(SAMPLE_MEMORY);
  private final Mean nextWriteSet = new Mean(SAMPLE_MEMORY);
  private final Mean windowLatency = new Mean();
  private final Mean abortShare = new Mean(PROBE_MEMORY);
  private final Mean inPlaceRate = new Mean(PROBE_MEMORY);
  private final Map<SiteMode, WarmUp> warmUps = new EnumMap<>(SiteMode.class);

  // The samples since runNanos last took any in.
  private int timed;
  private long timedNanos;
  private long longestNanos;

  /** From one commit to the next. It is exact, where contention and timing inflate the samples. */
  private double gapNanos = Double.POSITIVE_INFINITY;

  private long age;
  private boolean awaitingTwins;
  private Counts total = Counts.ZERO;
  private Counts recent = Counts.ZERO;

  public SiteTrack(Site site) {
    this.site = site;
  }

  public Site site() {
    return site;
  }

  public void add(Sample sample) {
    double iterations = sample.iterations();
    if (sample.bytecodes() >= 0) {
      size.add(sample.bytecodes() / iterations);
      readSet.add(sample.readSet() / iterations);
      writeSet.add(sample.writeSet() / iterations);
    }
    if (sample.weight() == 0) {
      return;
    }
    batchSize.add(iterations);
    timed++;
    timedNanos += sample.runNanos();
    longestNanos = Math.max(longestNanos, sample.runNanos());
    iterationNanos.add(sample.runNanos() / iterations);
    windowLatency.add(sample.latencyNanos() / iterations, sample.weight() * iterations);
    if (sample.readSet() >= 0) {
      sampledReadSet.add(sample.readSet() / iterations);
    }
    if (sample.writeSet() >= 0) {
      writeShare.add(Math.min(1, sample.writeSet()));
      sampledWriteSet.add(sample.writeSet() / iterations);
    }
  }

  /** Notes that a thread went from this site to {@code next}. */
  public void followedBy(SiteTrack next, long nanos) {
    betweenNanos.add((double) nanos);
    if (next.isProbed()) {
      nextSize.add(next.size.orElse(0));
      nextReadSet.add(next.readSet.orElse(0));
      nextWriteSet.add(next.writeSet.orElse(0));
    }
  }

  /** Ends a window, sets the site's sampling rate for the next, and tells whether it ran. */
  public boolean endWindow() {
    Counts now = site.counts();
    recent = now.minus(total);
    total = now;
    long ended = recent.commits() - recent.htmCommits() + recent.rollbacks();
    site.sampleOneIn(ended / batchSize() / SAMPLES_PER_WINDOW);
    return recent.commits() + recent.aborts() + recent.rollbacks() > 0;
  }

  /** Takes in the window's times, less the longest, which may be a thread's loss of its core. */
  public void endSamples(long nanos) {
    if (timed >= FEWEST_TO_TRIM) {
      runNanos.clear();
      runNanos.add((double) (timedNanos - longestNanos) / (timed - 1));
    } else if (timed > 0) {
      runNanos.add((double) timedNanos / timed);
    }
    // A long transaction warms its code as much as the windows that it spans.
    age += Math.max(1, Math.min(COLD_WINDOWS / 4, timedNanos / nanos));
    timed = 0;
    timedNanos = 0;
    longestNanos = 0;

    gapNanos = (double) nanos / recent.commits() * batchSize();
    abortShare.add(recent.abortShare());
    SiteMode mode = site.runningMode();
    if (mode == SiteMode.SERIAL) {
      inPlaceRate.add(awaitingTwins ? Double.NaN : recent.commits() * 1e9 / nanos);
    } else {
      warmUps
          .computeIfAbsent(mode, first -> new WarmUp())
          .add(nanos, recent.commits() + recent.aborts(), inPlaceRate.orElse(0));
    }
  }

  public SiteWindow report(long nanos, int threads) {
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
  public long batchSize() {
    return Math.round(batchSize.orElse(1));
  }

  /** The mean time of a transaction's last attempt. */
  public double runNanos() {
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
  public boolean isTinyWriter() {
    return size.orElse(0) * batchSize() < TINY_BYTECODES
        && (isCold() || Math.min(runNanos(), 2 * gapNanos) < TINY_NANOS)
        && writeSet.orElse(0) >= 1;
  }

  /** Whether the twins of the mode that it runs in have yet to reach their speed. */
  public boolean isWarmingUp() {
    WarmUp warmUp = warmUps.get(site.runningMode());
    return awaitingTwins || (warmUp != null && !warmUp.isOver());
  }

  public double abortShare() {
    return abortShare.orElse(0);
  }

  /** The share of its transactions that write to shared data. */
  public double writeShare() {
    return writeShare.orElse(1);
  }

  public boolean isCold() {
    return age < COLD_WINDOWS;
  }

  public boolean canOverlap() {
    return site.mode() != SiteMode.SERIAL && !hasEffects();
  }

  /** The time that the last window's commits took together. */
  public double busyNanos() {
    return runNanos() * recent.commits() / batchSize.orElse(1);
  }

  public boolean isTooLongToProbe() {
    return runNanos() > LONGEST_PROBED_NANOS;
  }

  /** Whether its size is counted, or else will only ever be estimated from time. */
  public boolean hasFeatures() {
    return isProbed() || (isTooLongToProbe() && !isCold());
  }

  /** Whether it has run in this mode, and so has the twins. */
  public boolean hasRunIn(SiteMode mode) {
    return mode == SiteMode.SERIAL || warmUps.containsKey(mode);
  }

  /** Says whether it runs in place only until the twins of another mode are made. */
  public void setAwaitingTwins(boolean awaiting) {
    awaitingTwins = awaiting;
  }

  public boolean isProbed() {
    return !size.isEmpty();
  }

  public long commits() {
    return total.commits();
  }

  public boolean hasEffects() {
    return 2 * recent.irrevocableCommits() > recent.commits();
  }

  Features features(int threads) {
    double bytecodes = size.orElse(iterationNanos.orElse(0) * Features.BYTECODES_PER_NANO);
    return new Features(
        threads,
        bytecodes,
        readSet.orElse(sampledReadSet.orElse(0)),
        writeSet.orElse(sampledWriteSet.orElse(0)),
        betweenNanos.orElse(0) * Features.BYTECODES_PER_NANO,
        nextSize.orElse(0),
        nextReadSet.orElse(0),
        nextWriteSet.orElse(0),
        bytecodes * site.loopIterations());
  }

  /** The features of a whole transaction, however many iterations share it. */
  public Features transactionFeatures(int threads) {
    Features one = features(threads);
    int iterations = site.iterationsPerTransaction();
    return iterations == 1
        ? one
        : one.with(Feature.SIZE, one.size() * iterations)
            .with(Feature.READ_SET, one.readSet() * iterations)
            .with(Feature.WRITE_SET, one.writeSet() * iterations);
  }
}
