package dev.tacit.it.everymode;

import static dev.tacit.it.Transactions.inThreads;
import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.Tacit;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Rollbacks edit a thread's table of thread-locals directly. */
class ThreadLocalChecks {
  @Test
  void aCrowdedMapKeepsEveryEntryInReach() {
    // Every sixteenth, so that their hashes collide in a small table.
    List<ThreadLocal<Integer>> locals =
        Stream.generate(() -> Stream.generate(ThreadLocal<Integer>::new).limit(16).toList().get(0))
            .limit(40)
            .toList();
    inThreads(
        1,
        thread -> {
          Random random = new Random(1);
          Integer[] expected = new Integer[locals.size()];
          for (int round = 0; round < 200; round++) {
            int[] picks = random.ints(12, 0, locals.size()).toArray();
            Runnable work = () -> setAndRemove(locals, picks);
            if (round % 2 == 0) {
              rolledBack(work);
            } else {
              Tacit.atomic(work);
              for (int i = 0; i < picks.length; i++) {
                expected[picks[i]] = i % 2 == 0 ? i : null;
              }
            }
            // Undone, or else each get would add the entry that it misses.
            try {
              Tacit.atomic(
                  (Runnable)
                      () -> {
                        Object[] values = locals.stream().map(ThreadLocal::get).toArray();
                        throw new Seen(values);
                      });
            } catch (Seen thrown) {
              assertThat(thrown.values).isEqualTo(expected);
            }
          }
        });
  }

  private static void setAndRemove(List<ThreadLocal<Integer>> locals, int[] picks) {
    for (int i = 0; i < picks.length; i++) {
      if (i % 2 == 0) {
        locals.get(picks[i]).set(i);
      } else {
        locals.get(picks[i]).remove();
      }
    }
  }

  private static final class Seen extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final transient Object[] values;

    Seen(Object[] values) {
      this.values = values;
    }
  }
}
