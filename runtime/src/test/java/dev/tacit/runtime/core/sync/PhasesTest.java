package dev.tacit.runtime.core.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PhasesTest {
  @Test
  void anySpeculatorExcludesHardware() {
    for (int hash = -8; hash < 8; hash++) {
      int count = Phases.enter(hash);
      assertThat(Phases.admitHardware()).isFalse();
      Phases.leave(count);
      assertThat(Phases.admitHardware()).isTrue();
    }
  }

  /** Each speculator stays until the next has entered, unless that one is made to wait. */
  @Test
  void hardwareAndOverlappingSpeculatorsBothGetTurns() throws InterruptedException {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicInteger entered = new AtomicInteger();
    AtomicInteger newest = new AtomicInteger(Phases.enter(0));
    Thread relay =
        new Thread(
            () -> {
              while (!stop.get()) {
                leaveIfCounted(newest.getAndSet(Phases.enter(entered.incrementAndGet())));
              }
            });
    relay.start();
    try {
      for (int turn = 0; turn < 3; turn++) {
        while (relay.getState() != Thread.State.TIMED_WAITING || !finishAndAdmit(newest)) {
          Phases.admitHardware();
        }
        for (int before = entered.get(); entered.get() < before + 100; ) {
          Phases.admitHardware();
        }
      }
    } finally {
      stop.set(true);
      relay.join();
      leaveIfCounted(newest.get());
    }
    assertThat(Phases.speculators()).isZero();
  }

  private static boolean finishAndAdmit(AtomicInteger newest) {
    leaveIfCounted(newest.getAndSet(Phases.OUTSIDE));
    return Phases.admitHardware();
  }

  private static void leaveIfCounted(int count) {
    if (count != Phases.OUTSIDE) {
      Phases.leave(count);
    }
  }
}
