package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tacit.annotations.Untracked;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** No attempt, even a discarded one, sees half a commit. */
@JCStressTest
@Outcome(
    id = {"0, 0", "2, 0"},
    expect = ACCEPTABLE,
    desc = "Before or after the writer")
@Outcome(expect = FORBIDDEN, desc = "An attempt saw a torn pair")
@State
public class Opacity {
  private static final int PAUSE_SPINS = 32;

  private int left;
  private int right;
  @Untracked private int tornPairs;
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void writer() {
    one.run(this::write);
  }

  @Actor
  public void reader(II_Result result) {
    result.r1 = other.get(this::read);
    result.r2 = tornPairs;
  }

  void write() {
    left = 1;
    right = 1;
  }

  int read() {
    int first = left;
    // Leaves the writer time to commit between the two reads.
    for (int i = 0; i < PAUSE_SPINS; i++) {
      Thread.onSpinWait();
    }
    int second = right;
    if (first != second) {
      tornPairs++;
    }
    return first + second;
  }
}
