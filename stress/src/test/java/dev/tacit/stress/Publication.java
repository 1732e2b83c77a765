package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** What was prepared outside a transaction, or made inside one, is whole once it is shared. */
@JCStressTest
@Outcome(
    id = {"-1, -1", "7, 8"},
    expect = ACCEPTABLE,
    desc = "Not yet shared, or whole")
@Outcome(expect = FORBIDDEN, desc = "Shared before it was ready")
@State
public class Publication {
  private final int[] prepared = new int[1];
  private int @Nullable [] made;
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void publisher() {
    prepared[0] = 7;
    one.run(this::publish);
  }

  @Actor
  public void reader(II_Result result) {
    int seen = other.get(this::read);
    result.r1 = seen < 0 ? -1 : seen / 10;
    result.r2 = seen < 0 ? -1 : seen % 10;
  }

  void publish() {
    made = new int[1];
    made[0] = 8;
  }

  int read() {
    int[] found = made;
    return found == null ? -1 : 10 * prepared[0] + found[0];
  }
}
