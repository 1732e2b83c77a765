package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.everymode.proof.Threads;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However a thread's transaction ends, Tacit does not keep the thread, or its context loader. */
class EndedThreadChecks {
  private final AtomicInteger effects = new AtomicInteger();
  private int value;

  @ParameterizedTest
  @EnumSource
  void noneIsKept(Engines engine) throws InterruptedException {
    List<Runnable> endings =
        List.of(
            () -> value++,
            effects::incrementAndGet,
            () -> Tacit.retryFor(Duration.ofMillis(value < 0 ? 1 : 2)),
            () -> {
              interruptSelf();
              Tacit.retryFor(Duration.ofDays(value < 0 ? 1 : 2));
            });
    List<WeakReference<Thread>> ended = new ArrayList<>();
    for (Runnable work : endings) {
      ended.add(runToEnd(() -> engine.atomic(work)));
    }
    // A thread that has just been joined may still be leaving the JVM's own list.
    Threads.until(
        () -> {
          System.gc();
          return ended.stream().allMatch(thread -> thread.refersTo(null));
        });
    assertThat(List.of(value, effects.get())).containsOnly(1);
  }

  @Untracked
  private static void interruptSelf() {
    Thread.currentThread().interrupt();
  }

  private static WeakReference<Thread> runToEnd(Runnable work) throws InterruptedException {
    Thread thread = new Thread(new FutureTask<>(work, null));
    thread.start();
    thread.join();
    return new WeakReference<>(thread);
  }
}
