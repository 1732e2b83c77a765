package dev.tacit.examples.bench.suite;

import dev.tacit.examples.bench.subjects.Scrambler;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;

/** A thread's random numbers. The seed is a field here, where JMH pads it against false sharing. */
@State(Scope.Thread)
public class Dice {
  private long seed;

  /** Gives each thread its own sequence, the same for every implementation. */
  @Setup
  public void seed(ThreadParams thread) {
    seed = new SplittableRandom(thread.getThreadIndex()).nextLong();
  }

  /** Draws from 0 to {@code bound - 1}. */
  final int roll(int bound) {
    seed = Scrambler.step(seed);
    return Scrambler.below(bound, seed);
  }
}
