package dev.tacit.it.everymode.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tacit.Tacit;
import dev.tacit.annotations.Untracked;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** A method whose twin outgrows 64 KB. */
class LongMethodChecks {
  private final int[] cells = new int[4];
  private long total;
  @Untracked private boolean ranInParts;

  @Test
  void staysSpeculative() {
    Same.change(LongMethodChecks::new, it -> it.total += (long) it.run(5, -1), Object::toString);
    Same.change(LongMethodChecks::new, it -> it.total += (long) it.run(5, 3), Object::toString);

    Tacit.atomic(() -> run(1, -1));
    assertThat(ranInParts).as("the twin was cut into parts").isTrue();
  }

  @Test
  void throwsWithItsOwnFrames() {
    StackTraceElement[] plain = catchThrowable(() -> run(9, 7)).getStackTrace();
    StackTraceElement[] inside =
        catchThrowable(() -> Tacit.atomic(() -> run(9, 7))).getStackTrace();
    assertThat(inside[0]).isEqualTo(plain[0]);
    assertThat(inside[1].getMethodName()).startsWith("lambda$");
  }

  /**
   * The compiler copies a {@code finally} block for each way out, so nesting multiplies it. Each
   * copy has a local too, and deeper nesting makes the twin slow to write.
   */
  private double run(int rounds, int failAt) {
    Object monitor = new Object();
    double sum = 0.5;
    look();
    for (int i = 0; i < rounds; i++) {
      try {
        synchronized (monitor) {
          try {
            cells[0] += 10 / (i - failAt);
          } finally {
            try {
              total += i;
            } finally {
              try {
                sum *= 1.5;
              } finally {
                try {
                  cells[1]++;
                } finally {
                  try {
                    cells[2]--;
                  } finally {
                    try {
                      total ^= cells[1];
                    } finally {
                      sum -= total;
                      cells[3] += 2;
                      total += i % 2 == 0 ? cells[0] : cells[1] - cells[2];
                      cells[(i + 0) & 3] += cells[cells[3] & 3] + (int) total;
                      cells[0] ^= cells[1] + cells[2] * cells[3] - cells[i & 3];
                      total += (total >> 3) - cells[0] * cells[3];
                      cells[(i + 1) & 3] += cells[cells[2] & 3] + (int) total;
                      cells[1] ^= cells[2] + cells[3] * cells[0] - cells[i & 3];
                      total += (total >> 4) - cells[1] * cells[2];
                      cells[(i + 2) & 3] += cells[cells[1] & 3] + (int) total;
                      cells[2] ^= cells[3] + cells[0] * cells[1] - cells[i & 3];
                      total += (total >> 5) - cells[2] * cells[1];
                      cells[(i + 3) & 3] += cells[cells[0] & 3] + (int) total;
                      cells[3] ^= cells[0] + cells[1] * cells[2] - cells[i & 3];
                      total += (total >> 6) - cells[3] * cells[0];
                    }
                  }
                }
              }
            }
          }
        }
      } catch (ArithmeticException e) {
        if (i > 5) {
          throw e;
        }
        sum += Thread.holdsLock(monitor) ? 1000 : 1;
      }
    }
    return sum;
  }

  /** Untracked code sees the real frames, among them the driver of the parts. */
  @Untracked
  private void look() {
    ranInParts |= new Throwable().getStackTrace()[2].getMethodName().equals("$adapter");
  }

  @Override
  public String toString() {
    return total + Arrays.toString(cells);
  }
}
