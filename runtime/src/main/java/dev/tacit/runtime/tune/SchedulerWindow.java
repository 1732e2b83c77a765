package dev.tacit.runtime.tune;

import dev.tacit.runtime.tune.limit.Policy;
import dev.tacit.runtime.tune.measure.Window;

/**
 * One window, and the policy's decision after it.
 *
 * @param measured holds the limit that was in force, the threads and the throughput
 * @param predictedThroughput what the policy expected of this window, or NaN
 * @param nextLimit {@link Policy#UNLIMITED} if there is none
 * @param waiting the threads that were queued at the window's end
 */
public record SchedulerWindow(
    String policy, Window measured, double predictedThroughput, int nextLimit, int waiting) {}
