package dev.tacit.it.htm;

import dev.tacit.it.Jdk;
import dev.tacit.it.OnJdks;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

/** The shipped shim, driven from Java under the emulator. */
class EmulatedRtmIT {
  private static final String BY_ANNOTATION = "mode=stm,scheduler=none";

  @ParameterizedTest
  @OnJdks({Jdk.V17, Jdk.V25})
  void commitsAbortsAndFallsBack(Jdk jdk) {
    check(jdk, BY_ANNOTATION, CompiledChecks.class, AbortChecks.class);
  }

  /** Without AVX, so that no VZEROUPPER aborts what Tacit's own checks must abort. */
  @Test
  void hardwareMeansWhatSoftwareDoes() {
    EmulatedHost.thatCommits(Jdk.V25, BY_ANNOTATION)
        .flags("-XX:UseAVX=0")
        .check(MeaningChecks.class.getName());
  }

  @Test
  void autoPicksAModeForEachSite() {
    check(Jdk.V25, "mode=auto", MixedModesChecks.class);
  }

  private static void check(Jdk jdk, String options, Class<?>... checks) {
    String[] names = Stream.of(checks).map(Class::getName).toArray(String[]::new);
    System.out.print(EmulatedHost.thatCommits(jdk, options).check(names).out());
  }
}
