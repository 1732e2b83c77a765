package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.Body;
import dev.tacit.runtime.core.linkage.Linkage;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the methods of {@code dev.tacit.Tacit} do with the agent. Each takes the same arguments,
 * then the calling twin's transaction, or null when the caller is not a twin.
 */
public final class Api {
  private Api() {}

  public static void atomic(Runnable body, @Nullable Tx tx) {
    Body.of(body, Body.Shape.RUN).run(body, null, 0, tx);
  }

  public static @Nullable Object atomic(Supplier<?> body, @Nullable Tx tx) {
    return Body.of(body, Body.Shape.GET).run(body, null, 0, tx);
  }

  public static void retry(@Nullable Tx tx) {
    required(tx, "retry").retry(Long.MAX_VALUE);
  }

  public static void retryFor(Duration timeout, @Nullable Tx tx) {
    required(tx, "retryFor")
        .retry(TimeUnit.NANOSECONDS.convert(Objects.requireNonNull(timeout, "timeout")));
  }

  public static @Nullable Object orElse(Supplier<?> first, Supplier<?> second, @Nullable Tx tx) {
    Objects.requireNonNull(second, "second");
    if (tx == null) {
      return Body.of(first, Body.Shape.OR_ELSE).run(first, second, 0, null);
    }
    Body preferred = Body.of(first, Body.Shape.GET);
    int earlierHooks = tx.hookCount();
    long scope = tx.openScope();
    try {
      Object result = preferred.call(first, null, 0, tx);
      tx.closeScope(scope);
      return result;
    } catch (Throwable thrown) {
      tx.unfinishedRollback = thrown;
      if (!tx.abandonRetriedScope(scope, earlierHooks)) {
        tx.failScope(scope, preferred.site(), thrown);
        throw Errors.rethrow(thrown);
      }
      tx.unfinishedRollback = null;
    }
    return atomic(second, tx);
  }

  public static void afterCommit(Runnable hook, @Nullable Tx tx) {
    required(tx, "afterCommit").addHook(Objects.requireNonNull(hook, "hook"), true);
  }

  public static void afterRollback(Runnable hook, @Nullable Tx tx) {
    required(tx, "afterRollback").addHook(Objects.requireNonNull(hook, "hook"), false);
  }

  public static void forRange(int from, int to, IntConsumer body, @Nullable Tx tx) {
    Loops.forRange(from, to, body, tx);
  }

  public static void forEach(List<?> items, Consumer<?> body, @Nullable Tx tx) {
    Loops.forEach(items, body, tx);
  }

  public static boolean inTransaction(@Nullable Tx tx) {
    return tx != null || ActiveCalls.joinable() != null;
  }

  public static boolean isActive(@Nullable Tx tx) {
    return true;
  }

  public static Object service(String name, @Nullable Tx tx) {
    return Linkage.provider().service(name);
  }

  /** Runs a task of the priority executor, on a thread that is in no transaction. */
  public static @Nullable Object callPreemptibly(Callable<?> task, Preemptor preemptor) {
    Body body = Body.of(task, Body.Shape.CALL);
    OutermostCall attempt = ActiveCalls.current();
    attempt.preemptor = preemptor;
    try {
      return body.run(task, null, 0, null);
    } finally {
      attempt.preemptor = null;
    }
  }

  private static Tx required(@Nullable Tx tx, String method) {
    Tx running = tx != null ? tx : ActiveCalls.joinable();
    if (running == null) {
      throw Errors.of("Tacit." + method + " was called outside a transaction");
    }
    return running;
  }
}
