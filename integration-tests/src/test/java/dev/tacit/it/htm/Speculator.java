package dev.tacit.it.htm;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** A software transaction that stays open on a thread of its own until it is closed. */
final class Speculator implements AutoCloseable {
  private final Semaphore inside = new Semaphore(0);
  private final CompletableFuture<Void> mayLeave = new CompletableFuture<>();
  private final CompletableFuture<Void> ended;

  /** Runs one step, waits for {@link #close}, and runs the other. */
  Speculator(Runnable before, Runnable after) {
    this(speculator -> speculator.run(before, after));
  }

  private Speculator(Consumer<Speculator> transaction) {
    ended =
        CompletableFuture.runAsync(
            () -> {
              while (!mayLeave.isDone()) {
                transaction.accept(this);
              }
            },
            task -> new Thread(task).start());
    inside.acquireUninterruptibly();
  }

  Speculator() {
    this(() -> {}, () -> {});
  }

  /** An optimistic transaction that reads, after so many that do not wait. */
  static Speculator optimistic(int earlier, Runnable read) {
    return new Speculator(
        speculator -> {
          for (int call = 0; call <= earlier; call++) {
            speculator.runOptimistically(read, call == earlier);
          }
        });
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  private void runOptimistically(Runnable read, boolean waits) {
    read.run();
    if (waits) {
      pause();
    }
  }

  @Atomic(mode = Mode.STM)
  private void run(Runnable before, Runnable after) {
    before.run();
    pause();
    after.run();
  }

  /** The controller has the odd transaction run alone, and that one must not stay. */
  @Untracked
  private void pause() {
    try {
      Class<?> lock = Class.forName("dev.tacit.internal.core.sync.SequenceLock");
      if (!(Boolean) lock.getMethod("isHeldByCurrentThread").invoke(null)) {
        inside.release();
        mayLeave.join();
      }
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    mayLeave.complete(null);
    ended.join();
  }
}
