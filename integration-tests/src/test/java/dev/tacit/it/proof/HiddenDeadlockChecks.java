package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.Tacit;
import dev.tacit.TacitException;
import dev.tacit.it.everymode.proof.Threads;
import dev.tacit.it.everymode.proof.Threads.Background;
import dev.tacit.it.everymode.proof.Warnings;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The holder waits in code that has no barriers, for a thread that starts a transaction. */
class HiddenDeadlockChecks {
  private static final AtomicInteger STARTED = new AtomicInteger();
  private static final AtomicInteger EFFECTS = new AtomicInteger();
  private static final Object MONITOR = new Object();

  private final Warnings warnings = new Warnings();

  static final class Base {
    static final Throwable OUTCOME = transactionBesideHolder();
  }

  static final class Middle {
    static final Throwable OUTCOME = Threads.count(STARTED) > 0 ? Base.OUTCOME : null;
  }

  static final class User {
    static final Throwable OUTCOME = Middle.OUTCOME;
  }

  static final class TakesMonitor {
    static final int VALUE;

    static {
      synchronized (MONITOR) {
        VALUE = 1;
      }
    }
  }

  @BeforeEach
  void reset() {
    Tacit.atomic(HiddenDeadlockChecks::nothing);
    STARTED.set(0);
    EFFECTS.set(0);
  }

  @AfterEach
  void restoreErr() {
    warnings.close();
  }

  @Test
  void throughTheInitialisersOfThreeThreads() {
    Background<Throwable> base = Threads.call(() -> Base.OUTCOME);
    Threads.until(() -> STARTED.get() == 1);
    Background<Throwable> middle = Threads.call(() -> Middle.OUTCOME);
    Threads.until(() -> STARTED.get() == 2);
    Background<Throwable> holder =
        Threads.call(() -> Tacit.atomic(() -> EFFECTS.incrementAndGet() > 0 ? User.OUTCOME : null));

    assertThat(base.result())
        .isInstanceOf(TacitException.class)
        .hasMessageContainingAll("initialises " + Base.class.getName(), "User.<clinit>")
        .isSameAs(middle.result())
        .isSameAs(holder.result());
  }

  @Test
  void throughAMonitorThatAnInitialiserTakes() {
    Background<Throwable> owner =
        Threads.call(
            () -> {
              synchronized (MONITOR) {
                return transactionBesideHolder();
              }
            });
    Threads.until(() -> STARTED.get() == 1);
    Background<Integer> holder =
        Threads.call(() -> Tacit.atomic(() -> EFFECTS.incrementAndGet() + TakesMonitor.VALUE));

    assertThat(owner.result())
        .isInstanceOf(TacitException.class)
        .hasMessageContainingAll("holds the monitor of java.lang.Object", "TakesMonitor.<clinit>");
    assertThat(holder.result()).isEqualTo(2);
  }

  private static Throwable transactionBesideHolder() {
    STARTED.incrementAndGet();
    Threads.until(() -> EFFECTS.get() > 0);
    return catchThrowable(() -> Tacit.atomic(HiddenDeadlockChecks::nothing));
  }

  private static void nothing() {}
}
