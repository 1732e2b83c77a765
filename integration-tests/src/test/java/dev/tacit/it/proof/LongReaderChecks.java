package dev.tacit.it.proof;

import static dev.tacit.it.Transactions.inThreads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.it.everymode.proof.Threads;
import dev.tacit.it.everymode.proof.Threads.Background;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A transaction that only reads never runs out of memory. Logged, each would fill a small heap. */
class LongReaderChecks {
  private static final int PASSES = 4_000;

  private final int[] cells = new int[1_000];

  @Test
  void manyAtOnce() {
    inThreads(8, thread -> assertThat(speculating()).isZero());
  }

  @ParameterizedTest
  @EnumSource
  void inRetry(Engines engine) {
    Background<Object> sleeper =
        Threads.start(
                () ->
                    engine.atomic(
                        () -> {
                          if (sum() == 0) {
                            Tacit.retry();
                          }
                        }))
            .asleep();
    engine.atomic(() -> cells[0]++);
    sleeper.result();
  }

  @Atomic(mode = Mode.STM)
  long speculating() {
    return sum();
  }

  private long sum() {
    long sum = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      for (int cell : cells) {
        sum += cell;
      }
    }
    return sum;
  }
}
