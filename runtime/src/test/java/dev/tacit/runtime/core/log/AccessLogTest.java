package dev.tacit.runtime.core.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessLogTest {
  private final Object target = new Object();
  private AccessLog log = new AccessLog();

  @Test
  void keepsItsEntriesAsItGrows() {
    int count = AccessLog.RETAINED_SLOTS;
    for (int i = 0; i < count; i++) {
      log.addBits(target, i, -i);
      log.addReference(target, i, i);
    }
    assertThat(log.size()).isEqualTo(2 * count);
    assertThat(
            IntStream.range(0, count)
                .filter(
                    i ->
                        log.target(4 * i) != target
                            || log.location(4 * i) != i
                            || log.bits(4 * i) != -i
                            || log.reference(4 * i) != null
                            || !log.reference(4 * i + 2).equals(i)))
        .isEmpty();
    // The stores are unchecked, and rely on this.
    assertThat(log.words.length).isEven().isEqualTo(log.references.length);
  }

  /** The lengths lie on both sides of each change in the way of clearing. */
  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 1_024, 1_025})
  void droppingAllLetsGoOfEveryObject(int count) {
    fill(count);
    log.dropAll();
    assertThat(log.size()).isZero();
    assertThat(heldObjects()).isZero();
  }

  @Test
  void truncatingLetsGoOfTheLaterObjectsOnly() {
    fill(3);
    int mark = log.end;
    fill(40);
    log.truncate(mark);
    assertThat(log.size()).isEqualTo(3);
    assertThat(heldObjects()).isEqualTo(6);
  }

  @Test
  void onlyALongLogGivesItsMemoryBack() {
    fill(AccessLog.RETAINED_SLOTS / 2);
    log.clear();
    assertThat(log.words.length).isEqualTo(AccessLog.RETAINED_SLOTS);
    fill(AccessLog.RETAINED_SLOTS / 2 + 1);
    log.clear();
    assertThat(log.words.length + log.references.length).isZero();
    fill(1);
    assertThat(log.reference(0)).isEqualTo("value");
  }

  @Test
  void anEntryHoldsWhileMemoryHasItsValue() {
    int[] cell = {5};
    log.addBits(cell, Elements.at(Location.INT, 0), 5);
    assertThat(log.holds(0)).isTrue();
    cell[0]++;
    assertThat(log.holds(0)).isFalse();
  }

  private void fill(int count) {
    for (int i = 0; i < count; i++) {
      log.addReference(target, i, "value");
    }
  }

  private long heldObjects() {
    return Arrays.stream(log.references).filter(Objects::nonNull).count();
  }
}
