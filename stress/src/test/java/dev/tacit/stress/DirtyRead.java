package dev.tacit.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.tacit.annotations.Untracked;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** No attempt sees a write that is rolled back, though it stood in memory for a while. */
@JCStressTest
@Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "Never seen, and undone")
@Outcome(expect = FORBIDDEN, desc = "Seen, or left behind")
@State
public class DirtyRead {
  private static final RuntimeException UNDO = new Undo();

  private int value;
  @Untracked private int seen;
  private final Engine one = Engine.any();
  private final Engine other = Engine.any();

  @Actor
  public void writer(II_Result result) {
    try {
      one.run(this::writeAndFail);
    } catch (Undo e) {
      result.r2 = one.get(this::read);
    }
  }

  @Actor
  public void reader(II_Result result) {
    other.run(this::peek);
    result.r1 = seen;
  }

  void writeAndFail() {
    value = 1;
    throw UNDO;
  }

  int read() {
    return value;
  }

  void peek() {
    int now = value;
    seen |= now;
  }

  private static final class Undo extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Undo() {
      super(null, null, false, false);
    }
  }
}
