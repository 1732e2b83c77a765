package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Once data is taken out of shared state, no late write-back or undo reaches it. */
@JCStressTest
@Outcome(
    id = {"0, 0, 7", "1, 1, 7"},
    expect = ACCEPTABLE,
    desc = "Taken before or after the update")
@Outcome(expect = FORBIDDEN, desc = "A transaction touched private data")
@State
public class Privatization {
  private final int[] data = new int[16];
  private boolean shared = true;
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void updater() {
    one.run(this::updateIfShared);
  }

  @Actor
  public void owner(III_Result result) {
    other.run(this::take);
    result.r1 = data[data.length - 1];
    result.r2 = data[0];
    data[data.length - 1] = 7;
  }

  @Arbiter
  public void after(III_Result result) {
    result.r3 = data[data.length - 1];
  }

  void updateIfShared() {
    if (shared) {
      for (int i = 0; i < data.length; i++) {
        data[i] = 1;
      }
    }
  }

  void take() {
    shared = false;
  }
}
