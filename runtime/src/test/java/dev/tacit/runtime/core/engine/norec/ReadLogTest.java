package dev.tacit.runtime.core.engine.norec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.runtime.core.log.AccessLog;
import dev.tacit.runtime.core.log.Elements;
import dev.tacit.runtime.core.log.Location;
import dev.tacit.runtime.core.sync.SequenceLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadLogTest {
  private static final int READS = 4 * AccessLog.RETAINED_SLOTS;

  private final NorecTx tx = new NorecTx();
  private final int[] cell = {7};

  @BeforeEach
  void beginAlone() {
    tx.begin(SequenceLock.acquire());
  }

  @AfterEach
  void end() {
    SequenceLock.release();
    tx.clear();
  }

  @Test
  void aProbeCountsItsReadsAndKeepsFew() {
    tx.bytecodes = 0;
    read();

    assertThat(tx.readCount()).isEqualTo(READS);
    assertThat(tx.reads.words).hasSizeLessThanOrEqualTo(AccessLog.RETAINED_SLOTS);
    assertThat(tx.sharedReads()).as("what retry() could wait for").isNull();
  }

  @Test
  void anyOtherRunKeepsAllWhileThereIsRoom() {
    read();

    assertThat(tx.sharedReads().size()).isEqualTo(READS);
  }

  private void read() {
    for (int i = 0; i < READS; i++) {
      assertThat(tx.read(cell, Elements.at(Location.INT, 0))).isEqualTo(7);
    }
  }
}
