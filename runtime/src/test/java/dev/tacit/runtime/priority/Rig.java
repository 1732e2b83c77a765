package dev.tacit.runtime.priority;

import static java.util.Objects.requireNonNull;

import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.priority.ExecutorMXBean.Level;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A dispatcher of five levels over a scripted engine, whose tasks poll by hand. */
final class Rig implements AutoCloseable {
  private static final ThreadLocal<Preemptor> PREEMPTOR = new ThreadLocal<>();

  final Dispatcher dispatcher;
  final ExecutorBean bean;
  final AtomicInteger commits = new AtomicInteger();

  /** The names of tasks, in the order in which their bodies ended. */
  final List<String> ended = new CopyOnWriteArrayList<>();

  Rig(Settings settings) {
    dispatcher = new Dispatcher(settings, this::run);
    bean = new ExecutorBean(dispatcher);
    dispatcher.start();
  }

  static Rig withWorkers(int workers) {
    return new Rig(
        new Settings("test", workers, 5, true, 1, Integer.MAX_VALUE, false, 64, 1 << 20));
  }

  static Preemptor preemptor() {
    return requireNonNull(PREEMPTOR.get());
  }

  /** What a twin does at a back-edge. */
  static void poll() {
    if (preemptor().requested && !preemptor().atSafePoint()) {
      throw new CancellationException();
    }
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(1);
    }
  }

  CompletableFuture<?> quick(int priority, String name) {
    return dispatcher.submit(priority, () -> ended.add(name));
  }

  /** Submits a task that polls until it is let go. */
  Held hold(int priority, String name) {
    CountDownLatch started = new CountDownLatch(1);
    CountDownLatch letGo = new CountDownLatch(1);
    Callable<?> body =
        () -> {
          started.countDown();
          while (letGo.getCount() > 0) {
            poll();
            LockSupport.parkNanos(50_000);
          }
          return ended.add(name);
        };
    return new Held(dispatcher.submit(priority, body), started, letGo);
  }

  Held running(int priority, String name) throws InterruptedException {
    Held held = hold(priority, name);
    held.started.await();
    return held;
  }

  Level level(int priority) {
    return bean.getPriorities().get(priority - 1);
  }

  void drain() {
    dispatcher.shutdown();
    dispatcher.termination.join();
  }

  @Override
  public void close() {
    dispatcher.shutdownNow();
  }

  private @Nullable Object run(Callable<?> body, Preemptor preemptor) throws Exception {
    PREEMPTOR.set(preemptor);
    preemptor.beforeAttempt(false);
    Object result = body.call();
    preemptor.beforeCommit();
    commits.incrementAndGet();
    return result;
  }

  record Held(CompletableFuture<?> future, CountDownLatch started, CountDownLatch letGo) {
    void finish() throws Exception {
      letGo.countDown();
      future.get();
    }
  }
}
