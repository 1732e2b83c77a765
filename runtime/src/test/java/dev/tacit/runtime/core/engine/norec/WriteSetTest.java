package dev.tacit.runtime.core.engine.norec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteSetTest {
  private final WriteSet writes = new WriteSet();

  private record Scope(int mark, long[][] model) {}

  /**
   * Short sets are searched in turn and long ones by an index, and scopes cross between the two.
   */
  @ParameterizedTest
  @ValueSource(ints = {2, 10, 300})
  void behavesAsCopiesOfMemoryDo(int length) {
    Random random = new Random(length);
    for (int transaction = 0; transaction < 20; transaction++) {
      long[][] memory = new long[3][length];
      long[][] model = copy(memory);
      Deque<Scope> scopes = new ArrayDeque<>();
      for (int step = 1; step < 1_000; step++) {
        int array = random.nextInt(memory.length);
        int index = random.nextInt(length);
        int choice = random.nextInt(40);
        if (choice < 2) {
          scopes.push(new Scope(writes.end, copy(model)));
        } else if (choice < 4 && !scopes.isEmpty()) {
          Scope ended = scopes.pop();
          if (choice == 2) {
            writes.dropFrom(ended.mark);
            model = ended.model;
          }
        } else if (choice < 20) {
          writes.put(
              memory[array], at(index), null, step, scopes.isEmpty() ? 0 : scopes.peek().mark);
          model[array][index] = step;
        } else {
          int entry = writes.find(memory[array], at(index));
          assertThat(entry < 0 ? 0 : writes.bits(entry)).isEqualTo(model[array][index]);
        }
      }
      assertThat(memory).isDeepEqualTo(new long[3][length]);
      writes.writeBack();
      assertThat(memory).isDeepEqualTo(model);
      writes.clear();
    }
  }

  @Test
  void aScopeHasOneEntryForAPlaceWhateverItsName() {
    String[] cell = {"old"};
    long plain = Elements.at(Location.REFERENCE, 0);
    writes.put(cell, plain, "first", 0, 0);
    writes.put(
        cell,
        Location.ofField(Location.REFERENCE, Location.offset(plain), true, "a.B.c"),
        null,
        0,
        0);
    assertThat(writes.size()).isOne();
    writes.writeBack();
    assertThat(cell[0]).isNull();
  }

  /**
   * Nested calls that write one flag would make each read of its neighbour walk all their entries.
   */
  @Test
  void theBytesOfOneWordAreInSeveralChains() {
    byte[] flags = new byte[4];
    for (int scope = 0; scope < 10_000; scope++) {
      writes.put(flags, Elements.at(Location.BYTE, 0), null, 1, writes.end);
    }
    assertThat(
            IntStream.range(0, 4)
                .map(i -> writes.bucket(flags, Elements.at(Location.BYTE, i)))
                .distinct())
        .hasSizeGreaterThan(1);
  }

  @Test
  void worksOnAfterItHasGivenItsMemoryBack() {
    long[] cells = new long[AccessLog.RETAINED_SLOTS];
    for (int count : new int[] {cells.length, 100}) {
      for (int i = 0; i < count; i++) {
        writes.put(cells, at(i), null, count + i, 0);
      }
      assertThat(writes.bits(writes.find(cells, at(7)))).isEqualTo(count + 7L);
      assertThat(writes.find(cells, at(count))).isNegative();
      writes.clear();
      assertThat(writes.find(cells, at(7))).isNegative();
    }
  }

  private static long at(int index) {
    return Elements.at(Location.LONG, index);
  }

  private static long[][] copy(long[][] arrays) {
    return Stream.of(arrays).map(long[]::clone).toArray(long[][]::new);
  }
}
