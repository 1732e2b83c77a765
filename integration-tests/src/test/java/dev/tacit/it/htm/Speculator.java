package dev.tacit.it.htm;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** A software transaction that stays open on a thread of its own until it is closed. */
final class Speculator implements AutoCloseable {
  private final Semaphore inside = new Semaphore(0);
  private final CompletableFuture<Void> mayLeave = new CompletableFuture<>();
  private final CompletableFuture<Void> ended;

  /** Runs one step, waits for {@link #close}, and runs the other. */
  Speculator(Runnable before, Runnable after) {
    ended =
        CompletableFuture.runAsync(
            () -> {
              while (!mayLeave.isDone()) {
                run(before, after);
              }
            },
            task -> new Thread(task).start());
    inside.acquireUninterruptibly();
  }

  Speculator() {
    this(() -> {}, () -> {});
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
