package dev.tacit.agent.twin;

import dev.tacit.annotations.Untracked;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** An application's class, for {@link TwinClassTest} to write twins of. */
final class Specimen {
  private static double total;
  private final int limit;
  private long count;
  private volatile String[][] names = {};
  @Untracked private int calls;

  Specimen(int limit) {
    this.limit = limit;
  }

  void increment() {
    count++;
  }

  int untrackedAndFinal() {
    return calls++ + limit;
  }

  static void copy(int[] cells) {
    cells[0] = cells[1];
  }

  static int scratch() {
    int[] cells = new int[2];
    cells[0] = cells[1] + 1;
    return cells[0];
  }

  static int[] result() {
    return new int[2];
  }

  static int callsASibling() {
    return scratch();
  }

  static int loops(int rounds) {
    int sum = 0;
    for (int i = 0; i < rounds; i++) {
      for (int j = 0; j < i; j++) {
        sum += j;
      }
    }
    return sum;
  }

  /** Touches no memory, so its twins run with no transaction. */
  static double arithmetic(int rounds, long seed, float scale) {
    double sum = 0;
    for (int i = 0; i < rounds; i++) {
      seed = seed * 31 + i;
      sum +=
          scale
              * switch ((int) (seed & 3)) {
                case 0 -> seed >> 40;
                case 1 -> i > 5 ? -i : 0.5;
                default -> 1;
              };
    }
    return sum;
  }

  synchronized Object everything(List<? extends Number> numbers, boolean[] flags, Object other) {
    List<Object> all = new ArrayList<>();
    try {
      for (Number number : numbers) {
        total += number.doubleValue();
        flags[0] ^= other instanceof Specimen specimen && specimen.count > limit;
      }
      synchronized (all) {
        all.add(flags[0] ? new long[2][3] : names[0]);
      }
    } catch (IllegalStateException | ClassCastException e) {
      throw new IllegalArgumentException("at " + count, e);
    } finally {
      names = new String[][] {{String.valueOf(other)}};
    }
    IntSupplier size = () -> all.size() + limit;
    return new Specimen(size.getAsInt());
  }
}
