package dev.tacit.it.htm;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The checks that need no script, on a CPU with TSX. Skipped on any other. */
class RealRtmIT {
  @ParameterizedTest
  @EnumSource(Jdk.class)
  void hardwareMeansWhatSoftwareDoes(Jdk jdk) {
    assumeRtm();
    Jvm.withAgent(jdk, "mode=stm,scheduler=none")
        .optimising()
        .flags("-XX:UseAVX=0")
        .check(MeaningChecks.class.getName());
  }

  @Test
  void jdk25CommitsWithNoFlag() {
    assumeRtm();
    Jvm.withAgent(Jdk.V25, "mode=auto").optimising().check(MixedModesChecks.class.getName());
  }

  private static void assumeRtm() {
    assumeTrue(Cpu.hasRtm(), "needs a CPU with Intel TSX: /proc/cpuinfo has no rtm flag");
  }
}
