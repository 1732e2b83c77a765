package dev.tacit.it.proof;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;

/** Runs work on one engine, whatever the JVM's options say. */
enum Engines {
  IN_PLACE {
    @Override
    @Atomic(mode = Mode.SERIAL)
    void atomic(Runnable work) {
      work.run();
    }
  },
  SPECULATIVE {
    @Override
    @Atomic(mode = Mode.STM)
    void atomic(Runnable work) {
      work.run();
    }
  },
  OPTIMISTIC {
    @Override
    @Atomic(mode = Mode.OPTIMISTIC)
    void atomic(Runnable work) {
      work.run();
    }
  };

  abstract void atomic(Runnable work);
}
