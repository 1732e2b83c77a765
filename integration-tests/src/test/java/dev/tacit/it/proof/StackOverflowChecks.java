package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.it.Transactions.Undo;
import dev.tacit.it.everymode.proof.Threads;
import dev.tacit.it.everymode.proof.Threads.Background;
import dev.tacit.it.everymode.proof.Warnings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The stack ends at every point of a transaction, while another thread works on the same data. */
class StackOverflowChecks {
  private static final int STACK_BYTES = 256 * 1024;
  private static final int SWEEPS = Integer.getInteger("proof.sweeps", 3);
  private static final Undo UNDO = new Undo();

  private final Warnings expected = new Warnings();
  private final Ledger ledger = new Ledger();
  private final AtomicLong effects = new AtomicLong();
  private long returned;
  private long overflowed;
  private int successesInARow;

  @AfterEach
  void restoreErr() {
    expected.close();
  }

  @ParameterizedTest
  @EnumSource
  void commit(Engines engine) {
    sweep(engine, ledger::enter, 1);
  }

  @ParameterizedTest
  @EnumSource
  void innerRollback(Engines engine) {
    sweep(
        engine,
        () -> {
          ledger.enter();
          try {
            enterAndFail();
          } catch (Undo | StackOverflowError e) {
            ledger.enter();
          }
        },
        2);
  }

  @ParameterizedTest
  @EnumSource
  void effectAndMonitor(Engines engine) {
    sweep(
        engine,
        () -> {
          synchronized (this) {
            ledger.enter();
          }
          effects.incrementAndGet();
          ledger.enter();
        },
        2);
  }

  @ParameterizedTest
  @EnumSource
  void retry(Engines engine) {
    Duration instant = Duration.ofNanos(1);
    sweep(
        engine,
        () -> {
          ledger.enter();
          Tacit.retryFor(instant);
        },
        1);
  }

  @ParameterizedTest
  @EnumSource
  void endlessRecursionOfAtomicMethods(Engines engine) {
    onSmallStack(
        () ->
            assertThatThrownBy(() -> engine.atomic(this::enterForever))
                .isInstanceOf(StackOverflowError.class));
    assertThat(ledger.audited()).isZero();
  }

  /** Every call that returned has made its entries, and every call that threw has made none. */
  private void sweep(Engines engine, Runnable work, int entriesPerCall) {
    AtomicBoolean stop = new AtomicBoolean();
    Background<Long> rival =
        Threads.call(
            () -> {
              long entries = 0;
              for (; !stop.get(); entries++) {
                ledger.enter();
                LockSupport.parkNanos(10_000);
              }
              return entries;
            });
    try {
      for (int i = 0; i < SWEEPS; i++) {
        onSmallStack(() -> onTheWayBack(engine, work));
      }
    } finally {
      stop.set(true);
    }
    long rivalEntries = rival.result();
    assertThat(List.of(returned, overflowed)).doesNotContain(0L);
    assertThat(ledger.audited() - rivalEntries).isEqualTo(returned * entriesPerCall);
  }

  /** Goes to the end of the stack, then tries at each depth until there is clearly room. */
  private void onTheWayBack(Engines engine, Runnable work) {
    try {
      onTheWayBack(engine, work);
    } catch (StackOverflowError end) {
      successesInARow = 0;
    }
    if (successesInARow < 100) {
      try {
        engine.atomic(work);
        returned++;
        successesInARow++;
      } catch (StackOverflowError e) {
        overflowed++;
        successesInARow = 0;
      }
    }
  }

  @Atomic
  void enterAndFail() {
    ledger.enter();
    throw UNDO;
  }

  @Atomic
  void enterForever() {
    ledger.enter();
    enterForever();
  }

  private static void onSmallStack(Runnable work) {
    FutureTask<Object> task = new FutureTask<>(Executors.callable(work));
    Thread thread = new Thread(null, task, "small stack", STACK_BYTES);
    thread.start();
    new Background<>(thread, task).result();
  }
}
