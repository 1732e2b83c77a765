package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tacit.Tacit;
import java.time.Duration;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A write that races with the start of a wait still ends it. */
@JCStressTest
@Outcome(id = "1, 0", expect = ACCEPTABLE, desc = "Woken, or never asleep")
@Outcome(expect = FORBIDDEN, desc = "Slept until the timeout")
@State
public class WakeUp {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  private int value;
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void writer() {
    one.run(this::write);
  }

  @Actor
  public void waiter(II_Result result) {
    long start = System.nanoTime();
    result.r1 = other.get(this::await);
    result.r2 = System.nanoTime() - start < TIMEOUT.toNanos() ? 0 : 1;
  }

  void write() {
    value = 1;
  }

  int await() {
    if (value == 0) {
      Tacit.retryFor(TIMEOUT);
    }
    return value;
  }
}
