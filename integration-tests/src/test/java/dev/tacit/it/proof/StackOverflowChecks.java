package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Untracked;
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

  /** Whether it ends before, in or after the joined method, the caller's own writes stay. */
  @ParameterizedTest
  @EnumSource
  void joinedFromUntrackedCode(Engines engine) {
    // The JVM's own linking of a call site does not survive the end of the stack.
    ledger.enter();
    returned = 1;
    int[] joined = new int[1];
    onSmallStack(
        () -> {
          for (int room = 0; room < 200; room++) {
            int frames = room;
            try {
              engine.atomic(
                  () -> {
                    ledger.enter();
                    joined[0] = joinNearTheEnd(frames);
                  });
              returned += 1 + joined[0];
              overflowed += 2 - joined[0];
            } catch (StackOverflowError unfinishedRollback) {
              overflowed++;
            }
          }
        });
    assertThat(List.of(returned - 1, overflowed)).doesNotContain(0L);
    assertThat(ledger.audited()).isEqualTo(returned);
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

  /** Joins once with so many frames of room, and once with plenty. Returns how many returned. */
  @Untracked
  private int joinNearTheEnd(int room) {
    int[] joined = new int[1];
    descend(room, joined);
    try {
      ledger.enter();
      return joined[0] + 1;
    } catch (StackOverflowError unfinishedRollback) {
      return joined[0];
    }
  }

  /** Returns the distance to the end of the stack. */
  @Untracked
  private int descend(int room, int[] joined) {
    int distance = 0;
    try {
      distance = descend(room, joined) + 1;
      if (distance == room) {
        ledger.enter();
        joined[0]++;
      }
      return distance;
    } catch (StackOverflowError e) {
      return distance;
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
