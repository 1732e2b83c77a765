package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A transaction itself allocates nothing. Its thread does now and then, at times that the
 * controller and the collector choose: it links a site and later its probe, takes a new sample
 * while the pool is empty, and renews its logs after a collection.
 */
class AllocationChecks {
  private static final int STRETCHES = 10_000;
  private static final int STRETCH = 200;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final long[] accounts = new long[8];
  private final Runnable transfer = this::transfer;
  private int transfers;

  @ParameterizedTest
  @EnumSource
  void nearlyEveryStretchOfTransactionsAllocatesNothing(Engines engine) {
    long[] bytes = new long[STRETCHES];
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < STRETCH; i++) {
        engine.atomic(transfer);
      }
      bytes[stretch] = THREADS.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(transfers).isEqualTo(STRETCHES * STRETCH);
    assertThat(LongStream.of(bytes).filter(each -> each > 0).count())
        .as("stretches that allocated")
        .isLessThan(STRETCHES / 10);
  }

  private void transfer() {
    accounts[transfers & 7]--;
    accounts[(transfers + 3) & 7]++;
    transfers++;
  }
}
