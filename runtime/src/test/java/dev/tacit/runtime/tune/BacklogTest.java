package dev.tacit.runtime.tune;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.core.diag.Log;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class BacklogTest {
  @Test
  void theControllerRunsAgainAfterAnyThrowable() {
    Queue<Error> failures =
        new ArrayDeque<>(
            List.of(
                new OutOfMemoryError(),
                new NoClassDefFoundError("after a full heap"),
                new AssertionError()));
    boolean[] ran = {false};
    Backlog backlog =
        new Backlog() {
          @Override
          void control() {
            if (!failures.isEmpty()) {
              throw failures.remove();
            }
            ran[0] = true;
          }
        };

    Log.setLevel(Log.Level.OFF);
    try {
      backlog.run();
    } finally {
      Log.setLevel(Log.Level.WARN);
    }

    assertThat(ran[0]).isTrue();
  }
}
