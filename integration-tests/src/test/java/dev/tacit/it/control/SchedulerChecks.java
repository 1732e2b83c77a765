package dev.tacit.it.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The gate and the policies, live. */
class SchedulerChecks {
  private final long[] accounts = new long[8];
  private long transfers;
  private boolean released;
  private final AtomicInteger inside = new AtomicInteger();
  private final AtomicInteger crowded = new AtomicInteger();

  @AfterEach
  void restoreDefault() {
    Scheduling.use("adaptive");
  }

  @Test
  void policyChangesUnderLoadWhileThreadsComeAndGo() {
    Load load = new Load(5, worker -> transferOn(worker == 0, worker));
    try (load) {
      for (String policy :
          List.of(
              "none", "fixed:3", "mcats", "fixed:1", "hill-climb", "probabilistic", "adaptive")) {
        Scheduling.use(policy);
        assertThat(Scheduling.get("Policy")).isEqualTo(policy);
        load.awaitEach(20);
      }
    }
    assertThat(transfers).isEqualTo(load.total());
    assertThat(Arrays.stream(accounts).sum()).isZero();
  }

  @Test
  void unknownPolicyIsRefusedAndTheOldOneStays() {
    Scheduling.use(" Fixed:3");
    assertThatThrownBy(() -> Scheduling.use("mcat"))
        .rootCause()
        .hasMessageContaining("'mcat'")
        .hasMessageContaining("mcats");
    assertThat(Scheduling.get("Policy")).isEqualTo("fixed:3");
    assertThat(Scheduling.get("Limit")).isEqualTo(3);
  }

  @Test
  void limitBoundsHowManyRunAtOnce() {
    // Not zero, since a thread that has waited very long goes on without a slot.
    assertThat(shareWithMoreThanTwoInside("fixed:2")).isLessThan(0.1);
    assertThat(shareWithMoreThanTwoInside("none")).isGreaterThan(0.3);
  }

  @Test
  void threadsAsleepInRetryHoldNoSlot() throws ReflectiveOperationException, InterruptedException {
    Scheduling.use("fixed:2");
    List<Thread> sleepers = Stream.generate(() -> new Thread(this::awaitRelease)).limit(4).toList();
    sleepers.forEach(Thread::start);
    Load.until(
        "all sleep",
        () ->
            sleepers.stream().allMatch(SchedulerChecks::isInRetry)
                && Scheduling.get("Waiting").equals(0));
    Object taken =
        Class.forName("dev.tacit.internal.core.sync.Gate").getMethod("occupied").invoke(null);
    release();
    for (Thread sleeper : sleepers) {
      sleeper.join();
    }
    assertThat(taken).isEqualTo(0);
  }

  @Test
  void moreThreadsThanSlotsPassABarrier() {
    Scheduling.use("fixed:1");
    CyclicBarrier barrier = new CyclicBarrier(4);
    ExecutorService pool = Executors.newFixedThreadPool(4);
    Supplier<Object> rounds =
        () -> {
          for (int round = 0; round < 50; round++) {
            linger();
            assertThat(catchThrowable(() -> barrier.await(1, TimeUnit.MINUTES))).isNull();
          }
          return "done";
        };
    List<CompletableFuture<Object>> results =
        Stream.generate(() -> CompletableFuture.supplyAsync(rounds, pool)).limit(4).toList();
    pool.shutdown();
    assertThat(results).extracting(CompletableFuture::join).containsOnly("done");
  }

  @Test
  void mcatsPredictsAndTheControllerSleepsWhenNothingRuns() {
    Scheduling.use("mcats");
    try (Load load = new Load(2, this::transfer)) {
      load.awaitEach(1);
      for (String figure :
          List.of("PredictedThroughput", "MeasuredThroughput", "PredictionError")) {
        Load.until(figure + " is known", () -> (Double) Scheduling.get(figure) > 0);
      }
    }
    List<Thread> controllers =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().equals("tacit-controller"))
            .toList();
    assertThat(controllers).singleElement().matches(Thread::isDaemon);
    Load.until("it sleeps", () -> controllers.get(0).getState() == Thread.State.WAITING);
    assertThat(Scheduling.get("MeasuredThroughput")).isEqualTo(0.0);
    try (Load load = new Load(1, this::transfer)) {
      load.awaitEach(1);
      Load.until("it has woken", () -> (Double) Scheduling.get("MeasuredThroughput") > 0);
    }
  }

  private double shareWithMoreThanTwoInside(String policy) {
    Scheduling.use(policy);
    crowded.set(0);
    Load load = new Load(6, worker -> linger());
    try (load) {
      load.awaitEach(40);
    }
    return (double) crowded.get() / load.total();
  }

  private void transferOn(boolean newThread, int from) {
    if (newThread) {
      CompletableFuture.runAsync(() -> transfer(from), task -> new Thread(task).start()).join();
    } else if (from % 2 == 0) {
      transfer(from);
    } else {
      transferSpeculatively(from);
    }
  }

  private static boolean isInRetry(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith("RetryWaiters"));
  }

  @Atomic
  private void transfer(int from) {
    move(from);
  }

  @Atomic(mode = Mode.STM)
  private void transferSpeculatively(int from) {
    move(from);
  }

  private void move(int from) {
    accounts[from & 7]--;
    accounts[(from + 3) & 7]++;
    transfers++;
  }

  @Atomic(mode = Mode.STM)
  private void awaitRelease() {
    if (!released) {
      Tacit.retry();
    }
  }

  @Atomic
  private void release() {
    released = true;
  }

  @Atomic(mode = Mode.STM)
  private void linger() {
    countCompany();
  }

  @Untracked
  private void countCompany() {
    if (inside.incrementAndGet() > 2) {
      crowded.incrementAndGet();
    }
    LockSupport.parkNanos(300_000);
    inside.decrementAndGet();
  }
}
