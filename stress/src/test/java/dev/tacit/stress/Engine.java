package dev.tacit.stress;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntSupplier;

/** What an actor's transaction runs in. Each actor draws one, so one JVM races every pair. */
enum Engine {
  AS_CONFIGURED {
    @Override
    @Atomic
    int get(IntSupplier work) {
      return work.getAsInt();
    }
  },
  IN_PLACE {
    @Override
    @Atomic(mode = Mode.SERIAL)
    int get(IntSupplier work) {
      return work.getAsInt();
    }
  },
  SPECULATIVE {
    @Override
    @Atomic(mode = Mode.STM)
    int get(IntSupplier work) {
      return work.getAsInt();
    }
  };

  private static final Engine[] ALL = values();

  static Engine any() {
    return ALL[ThreadLocalRandom.current().nextInt(ALL.length)];
  }

  /**
   * Runs the work as a transaction. A result that it stored would make a writer of every reader.
   */
  abstract int get(IntSupplier work);

  final void run(Runnable work) {
    get(
        () -> {
          work.run();
          return 0;
        });
  }
}
