package dev.tacit.it.optimistic;

import static dev.tacit.it.Transactions.inThreads;
import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Metrics;
import dev.tacit.it.Transactions.Undo;
import dev.tacit.it.everymode.proof.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Who may run beside an optimistic transaction, who ends it, and that nobody starves. */
class OverlapChecks {
  private final Map<Integer, Integer> map = new TreeMap<>(Map.of(1, 1, 2, 2));
  private final AtomicInteger attempts = new AtomicInteger();
  private final AtomicInteger stage = new AtomicInteger();
  private int value;

  @Untracked private volatile Runnable meanwhile;

  @Test
  void readersAndWritersOfTheirOwnObjectsDisturbNobody() {
    assertThat(attemptsBeside(this::describe)).isOne();
    assertThat(attemptsBeside(this::readAlone)).isOne();
  }

  @Test
  void anyWriteEndsAnAttempt() {
    assertThat(attemptsBeside(this::increment)).isGreaterThan(1);
    assertThat(attemptsBeside(this::incrementAlone)).isGreaterThan(1);
  }

  @Test
  void aWriteThatIsUndoneIsNeverSeen() {
    for (Runnable writer : List.<Runnable>of(this::dirtyAlone, this::dirtyOptimistically)) {
      do {
        stage.set(0);
        assertThat(readWhileDirty(writer)).isZero();
      } while (stage.get() == 0);
    }
  }

  @Test
  void aReaderThatAlwaysLosesRunsAloneInTheEnd() {
    meanwhile = this::increment;
    for (int call = 0; call < 20; call++) {
      attempts.set(0);
      disturbed();
      assertThat(attempts).hasValueBetween(1, 7);
    }
  }

  @Test
  void everyWriterFinishesAmongReadersAndEveryCallIsCounted() {
    int threads = 40;
    int calls = 2_000;
    long commits = Metrics.total("Commits");
    long optimistic = Metrics.total("OptimisticCommits");
    long serial = Metrics.total("SerialCommits");
    inThreads(
        threads,
        thread -> {
          for (int call = 0; call < calls; call++) {
            if (thread % 4 == 0) {
              increment();
            } else {
              assertThat(describe()).isEqualTo("1=1 2=2 ");
            }
          }
        });
    assertThat(value).isEqualTo(threads / 4 * calls);
    optimistic = Metrics.total("OptimisticCommits") - optimistic;
    assertThat(optimistic).isPositive();
    assertThat(
            List.of(
                Metrics.total("Commits") - commits,
                optimistic + Metrics.total("SerialCommits") - serial))
        .containsOnly((long) threads * calls);
  }

  @Test
  void anInitialiserThatUntrackedCodeTriggersSeesNoUncommittedWrite() {
    rolledBack(
        () -> {
          Late.subject = 1;
          Late.trigger();
        });
    assertThat(List.of(Late.Seen.VALUE, Late.subject)).containsExactly(0, 10);
  }

  static final class Late {
    static int subject;

    static final class Seen {
      static final int VALUE = Tacit.atomic(() -> (subject += 10) - 10);
    }

    @Untracked
    static int trigger() {
      return Seen.VALUE;
    }
  }

  /** How many attempts a reader needs if the other call runs in the middle of its first. */
  private int attemptsBeside(Runnable other) {
    AtomicInteger ran = new AtomicInteger();
    meanwhile =
        () -> {
          if (ran.getAndIncrement() == 0) {
            other.run();
          }
        };
    // The odd call is a probe, which runs alone.
    while (ran.get() == 0) {
      attempts.set(0);
      disturbed();
    }
    return attempts.get();
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  int disturbed() {
    letOtherRun();
    return value;
  }

  @Untracked
  private void letOtherRun() {
    attempts.incrementAndGet();
    if (!TornPair.holdsLock()) {
      Threads.elsewhere(meanwhile);
    }
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  int readWhileDirty(Runnable writer) {
    startOnce(writer);
    return value;
  }

  @Untracked
  private void startOnce(Runnable writer) {
    if (stage.get() == 0 && !TornPair.holdsLock()) {
      Thread reader = Thread.currentThread();
      meanwhile = () -> Threads.until(() -> isWaitingForLock(reader));
      Threads.start(writer);
      Threads.until(() -> stage.get() > 0);
    }
  }

  private static boolean isWaitingForLock(Thread thread) {
    return LockSupport.getBlocker(thread) != null;
  }

  @Untracked
  private void stayDirty() {
    stage.incrementAndGet();
    meanwhile.run();
  }

  @Atomic(mode = Mode.SERIAL)
  void dirtyAlone() {
    undoneInside();
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  void dirtyOptimistically() {
    undoneInside();
  }

  /** The outer transaction commits with an empty log. */
  private void undoneInside() {
    try {
      writeAndFail();
    } catch (Undo expected) {
      return;
    }
  }

  @Atomic
  void writeAndFail() {
    value = -1;
    stayDirty();
    throw new Undo();
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  String describe() {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<Integer, Integer> entry : new ArrayList<>(map.entrySet())) {
      text.append(entry).append(' ');
    }
    return text.toString();
  }

  @Atomic(mode = Mode.SERIAL)
  int readAlone() {
    return value;
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  void increment() {
    value++;
  }

  @Atomic(mode = Mode.SERIAL)
  void incrementAlone() {
    value++;
  }

  @BeforeEach
  void fillLazyViews() {
    describe();
  }
}
