package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Two increments lose nothing. */
@JCStressTest
@Outcome(
    id = {"1, 2, 2", "2, 1, 2"},
    expect = ACCEPTABLE,
    desc = "One after the other")
@Outcome(expect = FORBIDDEN, desc = "A lost update")
@State
public class Commit {
  private int count;
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void first(III_Result result) {
    result.r1 = one.get(this::increment);
  }

  @Actor
  public void second(III_Result result) {
    result.r2 = other.get(this::increment);
  }

  @Arbiter
  public void after(III_Result result) {
    result.r3 = count;
  }

  int increment() {
    return ++count;
  }
}
