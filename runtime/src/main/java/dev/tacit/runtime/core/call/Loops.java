package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.ArrayCopies;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.Body;
import dev.tacit.runtime.core.sample.Sampler;
import dev.tacit.runtime.core.site.BatchPlan;
import dev.tacit.runtime.core.site.SiteMode;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** {@code Tacit.forRange} and {@code Tacit.forEach}: cuts a loop into batches, and times some. */
final class Loops {
  private Loops() {}

  static void forRange(int from, int to, IntConsumer action, @Nullable Tx tx) {
    run(Body.of(action, Body.Shape.ACCEPT_INDEX), action, null, from, to, tx);
  }

  static void forEach(List<?> items, Consumer<?> action, @Nullable Tx tx) {
    Body body = Body.of(action, Body.Shape.ACCEPT_ITEM);
    // The list may be shared, so it is copied in a transaction, which counts for no site.
    Object copy =
        Objects.requireNonNull(Body.of(items, Body.Shape.TO_ARRAY).run(items, null, 0, tx));
    Object[] elements =
        (Object[]) (tx == null ? copy : Objects.requireNonNull(ArrayCopies.snapshot(copy, tx)));
    run(body, action, elements, 0, elements.length, tx);
  }

  private static void run(
      Body body,
      Object action,
      @Nullable Object @Nullable [] items,
      int from,
      int to,
      @Nullable Tx tx) {
    if (tx != null) {
      for (int i = from; i < to; i++) {
        body.run(action, items == null ? null : items[i], i, tx);
      }
      return;
    }
    Batch batch = new Batch(body.site(), items, from);
    if (ActiveCalls.running() != null) {
      // Untracked code or a class initialiser has called. A batch would commit its caller's work.
      while (batch.next < to) {
        runBatch(body, action, batch, 1, to);
      }
      return;
    }
    Sampler sampler = ActiveCalls.current().sampler;
    Sampler.Loop interrupted = sampler.loop;
    sampler.loop = batch;
    try {
      while (batch.next < to) {
        runStretch(body, action, batch, to, (long) to - from);
      }
    } finally {
      // A hook may run a loop in the middle of another.
      sampler.loop = interrupted;
    }
  }

  /** Runs batches of one size. A short stretch is timed only now and then, and counts for more. */
  private static void runStretch(Body body, Object action, Batch batch, int to, long trips) {
    BatchPlan plan = Objects.requireNonNull(body.plan());
    SiteMode mode = body.site().runningMode();
    int size = plan.size(mode);
    int stretch = plan.stretch(mode);
    int first = batch.next;
    int length = (int) Math.min(stretch, (long) to - first);
    boolean timed = length == stretch || ThreadLocalRandom.current().nextInt(stretch) < length;
    long start = timed ? System.nanoTime() : 0;
    batch.overdue = false;
    do {
      runBatch(body, action, batch, size, to);
    } while (batch.next - first < length && !batch.overdue);
    if (timed) {
      long end = System.nanoTime();
      long weight = stretch / length;
      plan.report(
          mode, size, (batch.next - first) * weight, end - (end - start) * weight, end, trips);
    }
  }

  private static void runBatch(Body body, Object action, Batch batch, int size, int to) {
    batch.plan(size, to);
    try {
      body.run(action, batch, 0, null);
    } finally {
      batch.countInPlace();
    }
    batch.committed();
  }
}
