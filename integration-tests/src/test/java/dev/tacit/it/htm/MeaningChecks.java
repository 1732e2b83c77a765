package dev.tacit.it.htm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Transactions;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A site that commits in hardware means what it does in software. These run on real TSX as well as
 * under the emulator. Each first waits for a hardware commit, so that the call under test starts
 * there.
 */
class MeaningChecks {
  private static final SiteProbe SITE = new SiteProbe(MeaningChecks.class, "inHardware");

  private final AtomicInteger effects = new AtomicInteger();
  private long irrevocableBefore;
  private int outer;
  private int inner;

  @Atomic(mode = Mode.HTM, noRollbackFor = UnsupportedOperationException.class)
  private void inHardware(Runnable work) {
    outer++;
    work.run();
  }

  @Atomic(mode = Mode.HTM)
  private void nested(@Nullable RuntimeException failure) {
    inner++;
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * Gets the work compiled, so that hardware would commit it if nothing stood in the way. Then runs
   * it and the check a few times, each after a hardware commit and from a clean state.
   */
  private void repeat(Runnable work, Consumer<@Nullable Throwable> check) {
    Runnable nothing = () -> {};
    Runnable both =
        () -> {
          inHardware(nothing);
          catchThrowable(() -> inHardware(work));
        };
    SiteProbe.warmUp(both);
    SiteProbe.warmUp(both);
    for (int round = 0; round < 3; round++) {
      SITE.untilInHardware(() -> inHardware(nothing));
      outer = 0;
      inner = 0;
      effects.set(0);
      irrevocableBefore = SITE.count("IrrevocableCommits");
      check.accept(catchThrowable(() -> inHardware(work)));
    }
  }

  private void assertIrrevocable() {
    assertThat(SITE.count("IrrevocableCommits")).isEqualTo(irrevocableBefore + 1);
  }

  @Test
  void aThrowableUndoesTheWritesAndKeepsItsTrace() {
    repeat(
        MeaningChecks::fail,
        thrown -> {
          assertThat(thrown).hasMessage("failed");
          assertThat(Objects.requireNonNull(thrown).getStackTrace()[0].toString())
              .startsWith(MeaningChecks.class.getName() + ".fail(");
          assertThat(outer).isZero();
        });
  }

  private static void fail() {
    throw new IllegalStateException("failed");
  }

  @Test
  void noRollbackForKeepsTheWrites() {
    RuntimeException kept = new UnsupportedOperationException();
    repeat(
        () -> {
          throw kept;
        },
        thrown -> {
          assertThat(thrown).isSameAs(kept);
          assertThat(outer).isOne();
        });
  }

  @Test
  void aNestedMethodJoinsInHardware() {
    SITE.untilInHardware(() -> inHardware(() -> nested(null)));
    assertThat(inner).isEqualTo(outer);
    assertThat(new SiteProbe(MeaningChecks.class, "nested").count("Commits")).isZero();
  }

  @Test
  void aCaughtThrowableUndoesOnlyTheInnerMethod() {
    RuntimeException failure = new IllegalStateException();
    repeat(
        () -> {
          try {
            nested(failure);
          } catch (IllegalStateException e) {
            outer += 10;
          }
        },
        thrown -> assertThat(List.of(outer, inner)).containsExactly(11, 0));
  }

  @Test
  void anOutsideEffectHappensOnceAndIsIrrevocable() {
    repeat(
        effects::incrementAndGet,
        thrown -> {
          assertThat(effects).hasValue(1);
          assertIrrevocable();
        });
  }

  @Test
  void aMonitorMakesItIrrevocable() {
    Object monitor = new Object();
    repeat(
        () -> {
          synchronized (monitor) {
            inner++;
          }
        },
        thrown -> {
          assertThat(inner).isOne();
          assertIrrevocable();
        });
  }

  @Test
  void aHookRunsOnceAfterTheCommit() {
    Runnable hook = () -> effects.addAndGet(Tacit.inTransaction() ? 100 : 1);
    repeat(() -> Tacit.afterCommit(hook), thrown -> assertThat(effects).hasValue(1));
  }

  @Test
  void orElseUndoesTheBranchThatRetries() {
    Supplier<Integer> retries =
        () -> {
          inner += 10;
          Tacit.retry();
          return 0;
        };
    Supplier<Integer> counts = () -> ++inner;
    repeat(() -> Tacit.orElse(retries, counts), thrown -> assertThat(inner).isOne());
  }

  @Test
  void untrackedCodeIsStillInTheTransaction() {
    repeat(() -> inner = askUntracked() ? 1 : -1, thrown -> assertThat(inner).isOne());
  }

  @Test
  void anAtomicMethodUnderUntrackedCodeJoins() {
    repeat(this::nestUntracked, thrown -> assertThat(inner).isOne());
    assertThat(new SiteProbe(MeaningChecks.class, "nested").count("Commits")).isZero();
  }

  @Untracked
  private static boolean askUntracked() {
    return Tacit.inTransaction();
  }

  @Untracked
  private void nestUntracked() {
    nested(null);
  }

  @Test
  void aSleeperIsWokenButDoesNotKeepOthersOutOfHardware() throws InterruptedException {
    Bank bank = new Bank();
    for (int round = 1; round <= 3; round++) {
      long awaited = Bank.OPENING_BALANCE + round;
      Thread sleeper =
          new Thread(
              () ->
                  inHardware(
                      () -> {
                        if (bank.balance("dee") != awaited) {
                          Tacit.retry();
                        }
                      }));
      sleeper.start();
      while (sleeper.getState() != Thread.State.WAITING) {
        Thread.sleep(1);
      }
      bank.untilInHardware();
      assertThat(sleeper.isAlive()).isTrue();
      bank.transfer("cyd", "dee", 1);
      sleeper.join(60_000);
      assertThat(sleeper.isAlive()).as("asleep after the change").isFalse();
    }
  }

  /** A hardware commit does not move the clock, so the speculator would not notice one. */
  @Test
  @SuppressWarnings("try")
  void aSpeculatorKeepsHardwareOutUntilItEnds() {
    Bank bank = new Bank();
    bank.untilInHardware();
    long inHardware = Bank.TRANSFER.count("HtmCommits");
    long refused = Bank.TRANSFER.aborts("PHASE");
    long[] seen = new long[1];
    try (Speculator reader =
        new Speculator(() -> seen[0] = bank.balance("ann"), () -> seen[0] += bank.balance("bob"))) {
      for (int i = 0; i < 20; i++) {
        bank.transfer("ann", "bob", 1);
      }
      assertThat(Bank.TRANSFER.count("HtmCommits")).isEqualTo(inHardware);
    }
    assertThat(seen[0]).isEqualTo(2 * Bank.OPENING_BALANCE);
    assertThat(Bank.TRANSFER.aborts("PHASE")).isGreaterThan(refused);
    bank.untilInHardware();
  }

  /** A thread's first takes the general path, and nearly all of its later ones the fast path. */
  @ParameterizedTest
  @ValueSource(ints = {0, 5_000})
  @SuppressWarnings("try")
  void soDoesAnOptimisticReader(int earlier) {
    Bank bank = new Bank();
    bank.untilInHardware();
    long inHardware = Bank.TRANSFER.count("HtmCommits");
    try (Speculator reader = Speculator.optimistic(earlier, () -> bank.balance("ann"))) {
      for (int i = 0; i < 20; i++) {
        bank.transfer("ann", "bob", 1);
      }
      assertThat(Bank.TRANSFER.count("HtmCommits")).isEqualTo(inHardware);
    }
    bank.untilInHardware();
  }

  @Test
  void allModesShareABankAndAllGetOn() {
    Bank bank = new Bank();
    bank.untilInHardware();
    long goal = Bank.TRANSFER.count("HtmCommits") + 30;
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger audits = new AtomicInteger();
    Transactions.inThreads(
        4,
        thread -> {
          try {
            for (int i = 0; !done.get(); i++) {
              String from = Bank.NAMES.get((thread + i % 2) % 4);
              String to = Bank.NAMES.get((thread + 1 - i % 2) % 4);
              switch (thread) {
                case 0 -> {
                  bank.transfer(from, to, 1);
                  // The emulator stops every other thread during a transaction, so leave them some
                  // time.
                  LockSupport.parkNanos(Bank.TRANSFER.count("HtmCommits") < goal ? 0 : 20_000_000);
                }
                case 1 -> bank.transferAlone(from, to, 1);
                case 2 -> {
                  bank.transferSpeculating(from, to, 1);
                  bank.transferOptimistically(from, to, 1);
                }
                default -> {
                  assertThat(Tacit.atomic(bank::total)).isEqualTo(Bank.TOTAL);
                  if (audits.incrementAndGet() > 50 && Bank.TRANSFER.count("HtmCommits") >= goal) {
                    return;
                  }
                }
              }
            }
          } finally {
            done.set(true);
          }
        });
    assertThat(bank.total()).isEqualTo(Bank.TOTAL);
  }
}
