package dev.tacit.runtime.core.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class UndoLogTest {
  private final UndoLog log = new UndoLog();
  private final FreshObjects fresh = new FreshObjects();

  private record Scope(int mark, long[] numbers, Object[] objects) {}

  @Test
  void undoingAScopeRestoresItsSnapshot() {
    Random random = new Random(1);
    long[] numbers = new long[12];
    Object[] objects = new Object[12];
    Deque<Scope> scopes = new ArrayDeque<>();
    for (int step = 1; step < 20_000; step++) {
      int index = random.nextInt(numbers.length);
      int choice = scopes.isEmpty() ? 0 : random.nextInt(12);
      if (choice == 0) {
        scopes.push(new Scope(log.end, numbers.clone(), objects.clone()));
      } else if (choice == 1) {
        Scope scope = scopes.pop();
        log.undoAll(scope.mark, fresh, 0, false);
        assertThat(numbers).isEqualTo(scope.numbers);
        assertThat(objects).isEqualTo(scope.objects);
        assertThat(log.end).isEqualTo(scope.mark);
      } else if (choice == 2) {
        int length = random.nextInt(numbers.length - index + 1);
        log.saveRange(numbers, index, length);
        Arrays.fill(numbers, index, index + length, -step);
      } else if (choice == 3) {
        log.addSpan(scopes.peek().mark, step);
      } else if (choice < 8) {
        log.save(objects, Elements.at(Location.REFERENCE, index));
        objects[index] = step;
      } else {
        write(numbers, index, step);
      }
    }
  }

  @Test
  void onlyTheScopesOwnObjectsKeepTheirState() {
    long[] outer = {1};
    long[] inner = {1};
    fresh.add(outer);
    int freshMark = fresh.size;
    fresh.add(inner);
    write(outer, 0, 2);
    write(inner, 0, 2);
    log.undoAll(0, fresh, freshMark, false);
    assertThat(List.of(outer[0], inner[0])).containsExactly(1L, 2L);
  }

  @Test
  void actionsRunAmongTheWritesAndASecondCallFinishesAFailedUndo() {
    long[] cell = {1};
    List<String> seen = new ArrayList<>();
    write(cell, 0, 2);
    UndoAction failsOnce =
        restart -> {
          seen.add(cell[0] + " " + restart);
          if (seen.size() == 1) {
            throw new StackOverflowError();
          }
        };
    log.addReference(this, Location.of(UndoLog.ACTION, 0), failsOnce);
    write(cell, 0, 3);

    assertThatThrownBy(() -> log.undoAll(0, fresh, 0, true)).isInstanceOf(StackOverflowError.class);
    log.undoAll(0, fresh, 0, true);

    assertThat(seen).containsExactly("2 true", "2 true");
    assertThat(cell).containsExactly(1);
  }

  @Test
  void flagsAndKindsLeaveTheRestOfAnEntryAlone() {
    long[] cell = {1};
    write(cell, 0, 2);
    log.flag(0, UndoLog.PUBLISHED);
    assertThat(log.stays(0)).isFalse();
    log.undo(0, false);
    assertThat(cell).containsExactly(1);

    log.setKind(0, UndoLog.BLANK);
    assertThat(log.has(0, UndoLog.PUBLISHED)).isTrue();
    assertThat(log.isWrite(0)).isFalse();
    log.flag(0, UndoLog.STAYS);
    assertThat(log.isWrite(0)).as("a kept write").isTrue();
  }

  private void write(long[] array, int index, long value) {
    log.save(array, Elements.at(Location.LONG, index));
    array[index] = value;
  }
}
