package dev.tacit.examples.bench.subjects;

/** A chain of dependent multiplications: work that the JIT cannot shorten, yet quick to check. */
public final class Scrambler {
  // Knuth's linear congruential generator for MMIX.
  private static final long MULTIPLIER = 6364136223846793005L;
  private static final long INCREMENT = 1442695040888963407L;

  private Scrambler() {}

  /** Takes one step. */
  public static long step(long value) {
    return value * MULTIPLIER + INCREMENT;
  }

  /** Draws from 0 to {@code bound - 1}, by a value's high bits, which are its best. */
  public static int below(int bound, long value) {
    return (int) (((value >>> 32) * bound) >>> 32);
  }

  /** Takes the steps one by one. */
  public static long run(long value, int rounds) {
    for (int i = 0; i < rounds; i++) {
      value = step(value);
    }
    return value;
  }

  /** Gives the result of {@link #run} in logarithmic time, by squaring the step. */
  public static long jump(long value, long rounds) {
    long multiplier = MULTIPLIER;
    long increment = INCREMENT;
    for (long left = rounds; left > 0; left >>= 1) {
      if ((left & 1) == 1) {
        value = value * multiplier + increment;
      }
      increment *= multiplier + 1;
      multiplier *= multiplier;
    }
    return value;
  }

  /** Measures how many rounds take a given time on this machine, once they are compiled. */
  public static int roundsTaking(long nanos) {
    int trialRounds = 20_000;
    int trials = 10_000;
    long fastest = Long.MAX_VALUE;
    long value = 0;
    for (int i = 0; i < trials; i++) {
      long start = System.nanoTime();
      value = run(value, trialRounds);
      fastest = Math.min(fastest, System.nanoTime() - start);
    }
    // Using the value keeps the JIT from dropping the work.
    if (value != jump(0, (long) trials * trialRounds) || fastest <= 0) {
      throw new IllegalStateException("Cannot time " + trialRounds + " rounds on this machine");
    }
    return Math.toIntExact(nanos * trialRounds / fastest);
  }
}
