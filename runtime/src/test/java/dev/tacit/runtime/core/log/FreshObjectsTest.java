package dev.tacit.runtime.core.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FreshObjectsTest {
  private final FreshObjects fresh = new FreshObjects();

  /** The objects are all equal, so only their identity tells them apart. */
  private final List<Object> made = new ArrayList<>();

  @Test
  void findsEachObjectAtEveryLengthAndNoneOfAnEarlierTransaction() {
    Object earlier = new ArrayList<>();
    for (int count : new int[] {3, 300, 40, AccessLog.RETAINED_SLOTS + 1, 300}) {
      for (int i = 0; i < count; i++) {
        make(1);
        assertThat(fresh.positionOf(made.get(i / 2))).isEqualTo(i / 2);
      }
      assertThat(IntStream.range(0, count).filter(i -> fresh.positionOf(made.get(i)) != i))
          .isEmpty();
      assertThat(fresh.positionOf(earlier)).isEqualTo(-1);
      earlier = made.get(0);
      made.clear();
      fresh.clear();
    }
  }

  @Test
  void aMarkSeparatesScopes() {
    make(100);
    assertThat(fresh.madeSince(made.get(10), 10)).isTrue();
    assertThat(fresh.madeSince(made.get(9), 10)).isFalse();
    assertThat(fresh.madeLately(made.get(99), 99)).isTrue();
    assertThat(fresh.madeLately(made.get(98), 99)).isFalse();
  }

  @Test
  void disowningHidesOneObjectAndNoOther() {
    make(200);
    assertThat(fresh.positionOf(made.get(0))).isZero();
    IntStream.range(0, 100).forEach(i -> fresh.disown(2 * i));
    assertThat(
            IntStream.range(0, 200)
                .filter(i -> fresh.positionOf(made.get(i)) != (i % 2 == 0 ? -1 : i)))
        .isEmpty();
  }

  @Test
  void addingTheLatestAgainAddsNothing() {
    make(1);
    fresh.addAgain(made.get(0));
    fresh.addAgain(this);
    assertThat(fresh.positionOf(this)).isOne();
  }

  private void make(int count) {
    for (int i = 0; i < count; i++) {
      made.add(new ArrayList<>());
      fresh.add(made.get(made.size() - 1));
    }
  }
}
