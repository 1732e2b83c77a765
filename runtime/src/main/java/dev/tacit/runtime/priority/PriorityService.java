package dev.tacit.runtime.priority;

import dev.tacit.runtime.observe.jmx.Beans;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Makes executors for {@code dev.tacit.PriorityExecutor}. That class may be any loader's copy, so
 * settings and operations cross as maps of JDK types. Keys may be added, and never changed.
 */
public final class PriorityService implements Function<Map<String, Object>, Map<String, Object>> {
  private final Transactions transactions;
  private final AtomicInteger unnamed = new AtomicInteger();

  /** Makes executors whose tasks run on the given engine. */
  public PriorityService(Transactions transactions) {
    this.transactions = transactions;
  }

  @Override
  public Map<String, Object> apply(Map<String, Object> settings) {
    String name =
        settings.get("name") instanceof String given
            ? given
            : "executor-" + unnamed.incrementAndGet();
    Dispatcher dispatcher = new Dispatcher(Settings.of(name, settings), transactions);
    CountDownLatch terminated = start(dispatcher);
    BiFunction<Integer, Callable<?>, CompletableFuture<?>> submit = dispatcher::submit;
    Runnable shutdown = dispatcher::shutdown;
    Supplier<List<Callable<?>>> shutdownNow = dispatcher::shutdownNow;
    BooleanSupplier isShutdown = dispatcher::isShutDown;
    BooleanSupplier ownsCurrentThread = dispatcher::ownsCurrentThread;
    return Map.of(
        "submit", submit,
        "shutdown", shutdown,
        "shutdownNow", shutdownNow,
        "isShutdown", isShutdown,
        "ownsCurrentThread", ownsCurrentThread,
        "terminated", terminated);
  }

  /** The latch opens once the bean is gone, so that the name is free when {@code close} returns. */
  private static CountDownLatch start(Dispatcher dispatcher) {
    Beans.register(
        dispatcher, new ExecutorBean(dispatcher), "Executor", dispatcher.settings.name());
    CountDownLatch terminated = new CountDownLatch(1);
    var unused =
        dispatcher
            .termination
            .thenRun(() -> Beans.unregister(dispatcher))
            .whenComplete((nothing, failure) -> terminated.countDown());
    try {
      dispatcher.start();
    } catch (OutOfMemoryError noThread) {
      dispatcher.shutdown();
      throw noThread;
    }
    return terminated;
  }
}
