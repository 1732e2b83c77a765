package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tacit.annotations.Untracked;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Each writes what the other reads. Store buffering or snapshot isolation would give 0, 0. */
@JCStressTest
@Outcome(
    id = {"0, 1, 0", "1, 0, 0"},
    expect = ACCEPTABLE,
    desc = "One after the other")
@Outcome(
    id = {"0, 1, 1", "1, 0, 1"},
    expect = ACCEPTABLE,
    desc = WriteSkew.CONFLICT)
@Outcome(expect = FORBIDDEN, desc = "No serial order")
@State
public class WriteSkew {
  static final String CONFLICT = "Two speculators overlapped, and one restarted";
  private static final int PAUSE_SPINS = 32;

  private final int[] flags = new int[2];
  private final int[] attempts = new int[2];
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void first(III_Result result) {
    result.r1 = one.get(() -> raiseAndLook(0));
  }

  @Actor
  public void second(III_Result result) {
    result.r2 = other.get(() -> raiseAndLook(1));
  }

  @Arbiter
  public void after(III_Result result) {
    result.r3 =
        one == Engine.SPECULATIVE && other == Engine.SPECULATIVE && attempts[0] + attempts[1] > 2
            ? 1
            : 0;
  }

  @Untracked
  private void countAttempt(int mine) {
    attempts[mine]++;
  }

  int raiseAndLook(int mine) {
    countAttempt(mine);
    flags[mine] = 1;
    int seen = flags[1 - mine];
    // Leaves the other time to commit before this one does.
    for (int i = 0; i < PAUSE_SPINS; i++) {
      Thread.onSpinWait();
    }
    return seen;
  }
}
