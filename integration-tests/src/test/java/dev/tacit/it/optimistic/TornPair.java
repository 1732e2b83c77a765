package dev.tacit.it.optimistic;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.everymode.proof.Threads;
import java.util.function.IntConsumer;

/**
 * Two numbers that are equal in every committed state, and a writer that comes between two reads.
 */
final class TornPair {
  private static final int ROUNDS = 20;

  private int first;
  private int second;

  @Untracked private volatile boolean armed;

  /** Zero, unless the calling attempt has just been torn, as happens once in each round. */
  int difference() {
    int before = first;
    writeIfArmed();
    return second - before;
  }

  /** Runs the body as a transaction, and gives it the {@link #difference}. */
  void tear(IntConsumer body) {
    tearWithin(() -> body.accept(difference()));
  }

  /** The same for a body that asks for the difference itself. */
  void tearWithin(Runnable body) {
    repeat(() -> read(body));
  }

  /** Has some calls torn and many not, which covers the general path and the fast one. */
  void repeat(Runnable call) {
    for (int round = 0; round < ROUNDS; round++) {
      armed = true;
      // The odd call is a probe, which runs alone.
      while (armed) {
        call.run();
      }
      for (int quiet = 0; quiet < 100; quiet++) {
        call.run();
      }
    }
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  private void read(Runnable body) {
    body.run();
  }

  @Atomic(mode = Mode.SERIAL)
  private void write() {
    first++;
    second++;
  }

  @Untracked
  private void writeIfArmed() {
    if (armed && !holdsLock()) {
      armed = false;
      Threads.elsewhere(this::write);
    }
  }

  @Untracked
  static boolean holdsLock() {
    try {
      Class<?> lock = Class.forName("dev.tacit.internal.core.sync.SequenceLock");
      return (Boolean) lock.getMethod("isHeldByCurrentThread").invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
