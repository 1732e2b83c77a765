package dev.tacit.it.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Metrics;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/**
 * Readers that declare nothing. They sleep, so that overlapping pays however busy the cores are.
 */
class ReaderChecks {
  private final List<Long> values = new ArrayList<>(List.of(1L, 2L));
  private long value;

  @Test
  void readersComeToOverlapThoughTheTreeSaysSerial() {
    Scheduling.use("adaptive");
    try (Load load = new Load(2, worker -> read())) {
      load.awaitEach(1);
      Load.until("most are optimistic", () -> 2 * count("OptimisticCommits") > count("Commits"));
      Load.until("it says so", () -> reason("reader").endsWith("so OPTIMISTIC"));
    }
  }

  @Test
  void aLongTransactionIsJudgedByItsTimeAndNeverProbed() {
    try (Load load = new Load(1, worker -> readSlowly())) {
      load.awaitEach(1);
      Load.until("it is judged", () -> reason("slow reader").contains("size"));
    }
    // A probe would have counted a handful of bytecodes.
    assertThat(reason("slow reader")).contains("> 1000: STM");
  }

  @Test
  void writesToItsOwnObjectsDoNotMakeAWriter() {
    assertThat(sum()).isEqualTo(3);
    assertThat(Metrics.ofSite("sum", "LatencySamples")).isEqualTo(1L);
    assertThat(Metrics.ofSite("sum", "MeanWriteSetSize")).isEqualTo(0.0);
  }

  @Atomic(name = "sum", mode = Mode.SERIAL)
  private long sum() {
    long[] total = {0};
    values.stream().forEach(each -> total[0] += each);
    return total[0];
  }

  private static long count(String counter) {
    return (Long) Metrics.ofSite("reader", counter);
  }

  private static String reason(String site) {
    return (String) Metrics.ofSite(site, "ModeReason");
  }

  @Atomic(name = "reader")
  private long read() {
    pause(100_000);
    return value;
  }

  @Atomic(name = "slow reader")
  private long readSlowly() {
    pause(5_000_000);
    return value;
  }

  @Untracked
  private static void pause(long nanos) {
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
