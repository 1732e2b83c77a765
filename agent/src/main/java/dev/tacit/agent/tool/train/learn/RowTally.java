package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Feature;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.SiteWindow;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** The windows of one site, in one mode, at one thread count. */
final class RowTally {
  /** A median of fewer could be that of a window in which the site only started or stopped. */
  private static final int FEWEST_WINDOWS = 3;

  private static final int REMEMBERED_WINDOWS = 1_024;

  /** With this much time a commit, nearly all of it elsewhere, threads are waiting for work. */
  private static final double IDLE_NANOS = 100_000;

  private static final double IDLE_RATIO = 10;

  private final DescriptiveStatistics threadTimes = new DescriptiveStatistics(REMEMBERED_WINDOWS);
  private final DescriptiveStatistics latencies = new DescriptiveStatistics(REMEMBERED_WINDOWS);
  private Features features = Features.of(0, 0, 0, 0);
  private boolean probed;
  private long commits;
  private long describedCommits;
  private int bestIterations;

  /**
   * Takes one window.
   *
   * @param threadNanos the site's share of the threads' time, for one commit
   * @param best a loop's best batch size, or 0
   */
  void add(SiteWindow window, double threadNanos, int best) {
    long added = window.counts().commits();
    commits += added;
    bestIterations = best;
    if (threadNanos > 0) {
      threadTimes.addValue(threadNanos);
      latencies.addValue(window.meanLatencyNanos());
    }
    if (window.probed() && !probed) {
      // Counted sizes replace those that were estimated from time.
      probed = true;
      describedCommits = 0;
    }
    if (window.probed() == probed) {
      describedCommits += added;
      double weight = (double) added / (double) describedCommits;
      Features old = features;
      features =
          Features.from(
              each -> (1 - weight) * old.get(each) + weight * window.features().get(each));
    }
  }

  /**
   * The time is a median, which leaves out linking, the JIT's warm-up and the odd collection.
   *
   * @param typicalLatency the median of the site's latest samples
   */
  ProfileRow toRow(String site, Mode mode, double typicalLatency) {
    double nanos = threadTimes.getN() < FEWEST_WINDOWS ? typicalLatency : medianOfWindows();
    Features shown =
        probed || features.size() <= typicalLatency * Features.BYTECODES_PER_NANO
            ? features
            : features.with(Feature.SIZE, typicalLatency * Features.BYTECODES_PER_NANO);
    return new ProfileRow(site, mode, shown, commits, nanos, bestIterations * shown.size());
  }

  private double medianOfWindows() {
    double threadTime = threadTimes.getPercentile(50);
    double latency = latencies.getPercentile(50);
    return threadTime > Math.max(IDLE_NANOS, IDLE_RATIO * latency) ? latency : threadTime;
  }
}
