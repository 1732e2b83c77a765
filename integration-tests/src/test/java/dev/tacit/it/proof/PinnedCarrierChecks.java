package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.it.Metrics;
import dev.tacit.it.everymode.proof.Threads;
import dev.tacit.it.everymode.proof.Threads.Background;
import dev.tacit.it.everymode.proof.Warnings;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Virtual threads on one carrier, which a waiter for the lock keeps to itself. */
class PinnedCarrierChecks {
  /** The JVM under test needs this flag. */
  static final String ONE_CARRIER = "-Djdk.virtualThreadScheduler.parallelism=1";

  private static int count;

  private final Warnings warnings = new Warnings();
  private final Semaphore mayGoOn = new Semaphore(0);

  // An initialiser pins its thread on every JDK.
  static final class BehindTheHead {
    static final int COUNT = add();
  }

  static final class BehindTheHolder {
    static final int COUNT = add();
  }

  @BeforeEach
  void link() {
    mayGoOn.release();
    hold();
    add();
    count = 0;
  }

  @AfterEach
  void restoreErr() {
    warnings.close();
  }

  @Test
  void aHeadWithNoCarrierHoldsUpNobody() throws ReflectiveOperationException {
    Background<Integer> holder = Threads.call(this::hold);
    Threads.until(mayGoOn::hasQueuedThreads);
    Background<Integer> head = virtual(PinnedCarrierChecks::add);
    awaitWaiting(1);
    Background<Integer> pinned = virtual(() -> BehindTheHead.COUNT);
    awaitWaiting(2);
    mayGoOn.release();

    assertThat(List.of(holder.result(), head.result(), pinned.result())).containsExactly(1, 3, 2);
  }

  @Test
  void aHolderWithNoCarrierFinishes() throws ReflectiveOperationException {
    Background<Integer> holder = virtual(this::hold);
    Threads.until(mayGoOn::hasQueuedThreads);
    Background<Integer> pinned = virtual(() -> BehindTheHolder.COUNT);
    awaitWaiting(1);
    mayGoOn.release();

    assertThat(List.of(holder.result(), pinned.result())).containsExactly(1, 2);
  }

  @Atomic(mode = Mode.SERIAL)
  int hold() {
    mayGoOn.acquireUninterruptibly();
    return ++count;
  }

  @Atomic(mode = Mode.SERIAL)
  static int add() {
    return ++count;
  }

  private static void awaitWaiting(int threads) {
    Threads.until(() -> Metrics.attribute("dev.tacit:type=Scheduler", "Waiting").equals(threads));
  }

  private static Background<Integer> virtual(Callable<Integer> work)
      throws ReflectiveOperationException {
    FutureTask<Integer> task = new FutureTask<>(work);
    Object thread = Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
    return new Background<>((Thread) thread, task);
  }
}
