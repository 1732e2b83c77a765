package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;

/**
 * One site at one thread count, timed in STM and in a rival mode.
 *
 * @param stm only STM logs every read, so its features are the ones to trust
 */
record Race(ProfileRow stm, ProfileRow rival) {
  boolean rivalWins() {
    return rival.nanosPerCommit() < stm.nanosPerCommit();
  }

  /** The mode's time over the winner's. */
  double slowdown(Mode mode) {
    return (mode == Mode.STM ? stm : rival).nanosPerCommit()
        / Math.min(stm.nanosPerCommit(), rival.nanosPerCommit());
  }
}
