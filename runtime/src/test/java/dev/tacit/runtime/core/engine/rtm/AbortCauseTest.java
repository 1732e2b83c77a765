package dev.tacit.runtime.core.engine.rtm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AbortCauseTest {
  @ParameterizedTest
  @CsvSource({
    "0x00000000, false, false, OTHER",
    "0x00000002, false, false, OTHER",
    "0x00000010, false, false, OTHER",
    "0x00000004, false, false, CONFLICT",
    "0x00000006, false, false, CONFLICT",
    "0x00000006, true,  false, LOCK",
    "0x00000006, true,  true,  PHASE",
    "0x00000008, false, false, CAPACITY",
    "0x0000000c, true,  true,  CAPACITY",
    "0x01000001, true,  false, LOCK",
    "0x01000001, false, false, PHASE",
    "0x02000001, true,  true,  SOFTWARE",
    "0xff000021, false, false, SOFTWARE",
  })
  void readsAStatus(long status, boolean lockWasTaken, boolean softwarePhase, AbortCause cause) {
    assertThat(AbortCause.of((int) status, lockWasTaken, softwarePhase)).isEqualTo(cause);
  }
}
