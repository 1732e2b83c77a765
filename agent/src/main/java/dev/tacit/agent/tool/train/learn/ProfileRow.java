package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;

/**
 * What was measured of one site, in one mode, at one thread count.
 *
 * @param mode any but AUTO
 * @param commits how many the means are taken over
 * @param nanosPerCommit with waiting and aborted attempts; for a batched loop, per iteration
 * @param bestSize for a batched loop, the bytecodes per transaction that measured best; else 0
 */
public record ProfileRow(
    String site,
    Mode mode,
    Features features,
    long commits,
    double nanosPerCommit,
    double bestSize) {

  /** The thread count as a whole number. */
  public int threads() {
    return (int) Math.max(1, Math.round(features.threads()));
  }
}
