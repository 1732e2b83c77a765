package dev.tacit.it.htm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Metrics;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.junit.jupiter.api.Test;

/**
 * Why hardware runs twins and not original bodies: code that runs only inside transactions stops
 * committing for good, since each abort also undoes the JVM's attempt to count or compile it.
 */
class OriginalBodyChecks {
  private static final MethodHandle BEGIN = instruction("begin");
  private static final MethodHandle END = instruction("end");

  private int value;

  private static MethodHandle instruction(String name) {
    try {
      return MethodHandles.publicLookup()
          .findStatic(
              Class.forName("dev.tacit.internal.core.engine.rtm.Rtm"),
              name,
              MethodType.methodType(int.class, int.class));
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private void body() {
    value++;
  }

  /** Runs the body, in a transaction if {@code real} is 1. Returns the commits. */
  private int attempts(int count, int real) throws Throwable {
    int commits = 0;
    for (int i = 0; i < count; i++) {
      commits += attempt(real);
    }
    return commits;
  }

  private int attempt(int real) throws Throwable {
    if ((int) BEGIN.invokeExact(real) != Emulator.RUN) {
      return 0;
    }
    body();
    return (int) END.invokeExact(0);
  }

  @Test
  void commitsOnlyAsLongAsItAlsoRunsOutside() throws Throwable {
    assertThat(Metrics.attribute("dev.tacit:type=Runtime", "HtmAvailable")).isEqualTo(true);
    int outside = 0;
    int early = 0;
    // The stall can come before the first commit, and only a run outside ends it.
    while (early == 0 && outside < 5) {
      attempts(1, 0);
      outside++;
      // Until twenty attempts in a row have aborted.
      for (int commits = attempts(20, 1); commits > 0; commits = attempts(20, 1)) {
        early += commits;
        assertThat(early).isLessThan(1_000);
      }
    }
    System.out.println("Emulated: a body that runs only in hardware commits " + early + " times");
    assertThat(early).as(Emulator::lastAbort).isPositive();
    assertThat(value).isEqualTo(outside + early);

    int rehearsed = 0;
    for (int i = 0; i < 5; i++) {
      attempts(1, 0);
      rehearsed += attempts(1, 1);
    }
    assertThat(rehearsed).as(Emulator::lastAbort).isPositive();
  }
}
