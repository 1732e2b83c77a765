package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Transactions.Undo;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Wherever the stack ends, a thread has its own values back when the throwable reaches it. */
class ThreadLocalOverflowChecks {
  private static final int STACK_BYTES = 256 * 1024;
  private static final int CLEAN_ROLLBACKS = 20;
  private static final int WARM_UP = 300_000;
  private static final Undo UNDO = new Undo();

  private final ThreadLocal<String> local = new ThreadLocal<>();
  private final Runnable change = this::change;
  private boolean fails;
  private int overflows;
  private int rollbacks;
  private int leaks;

  @ParameterizedTest
  @EnumSource
  void theOwnerFinishesItsRollback(Engines engine) throws Exception {
    Runnable sweep =
        () -> {
          // Only commits come first, so that the way in is compiled and the way back needs more
          // stack.
          local.set("before");
          for (int i = 0; i < WARM_UP; i++) {
            engine.atomic(change);
          }
          fails = true;
          onTheWayBack(engine);
        };
    FutureTask<Void> task = new FutureTask<>(sweep, null);
    new Thread(null, task, "small stack", STACK_BYTES).start();
    task.get();
    assertThat(overflows).isPositive();
    assertThat(rollbacks).isEqualTo(CLEAN_ROLLBACKS);
    assertThat(leaks).isZero();
  }

  private void onTheWayBack(Engines engine) {
    try {
      onTheWayBack(engine);
    } catch (StackOverflowError end) {
      rollbacks = 0;
    }
    if (rollbacks < CLEAN_ROLLBACKS) {
      local.set("before");
      try {
        engine.atomic(change);
      } catch (Undo whole) {
        rollbacks++;
      } catch (StackOverflowError cut) {
        overflows++;
      }
      leaks += "before".equals(local.get()) ? 0 : 1;
    }
  }

  private void change() {
    local.remove();
    local.set("inside");
    if (fails) {
      throw UNDO;
    }
  }
}
