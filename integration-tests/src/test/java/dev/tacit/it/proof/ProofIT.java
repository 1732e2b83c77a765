package dev.tacit.it.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import dev.tacit.it.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guarantees that need a JVM with options, a heap or a history of its own. */
class ProofIT {
  @ParameterizedTest
  @OnJdks({Jdk.V21, Jdk.V25})
  void pinnedCarriersHiddenDeadlocksAndEndedThreads(Jdk jdk) {
    assumeTrue(jdk.feature >= 21, "needs virtual threads");
    Jvm.withAgent(jdk, "")
        .flags(PinnedCarrierChecks.ONE_CARRIER)
        .check(
            PinnedCarrierChecks.class.getName(),
            HiddenDeadlockChecks.class.getName(),
            EndedThreadChecks.class.getName());
  }

  @ParameterizedTest
  @OnJdks(Jdk.V17)
  void speculationElisionStallsAndDeepStacks(Jdk jdk) {
    Jvm.withAgent(jdk, "mode=stm,scheduler=none,elide=" + ElideChecks.Elided.class.getName())
        .optimising()
        .flags("-Dproof.sweeps=" + (Jvm.FULL ? 3 : 1))
        .check(
            ThreadLocalOverflowChecks.class.getName(),
            StackOverflowChecks.class.getName(),
            SpeculationChecks.class.getName(),
            ElideChecks.class.getName(),
            StallChecks.class.getName());
  }

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void smallHeap(Jdk jdk) {
    Jvm.withAgent(jdk, "")
        .flags("-Xmx48m", "-XX:+UseSerialGC")
        .check(OutOfMemoryChecks.class.getName(), LongReaderChecks.class.getName());
  }

  @ParameterizedTest
  @OnJdks(Jdk.V25)
  void youngLogsAndAllocation(Jdk jdk) {
    Jvm.withAgent(jdk, "scheduler=none")
        .flags("-XX:+UseG1GC", "-Xmn32m")
        .check(LogRenewalChecks.class.getName(), AllocationChecks.class.getName());
  }

  @Test
  void forbiddenEffects() {
    Jvm.withAgent(Jdk.V25, "effects=fail").check(ForbiddenEffectChecks.class.getName());
  }

  @Test
  void tenMillionAccesses() {
    Jvm.withAgent(Jdk.V17, "")
        .optimising()
        .flags("-Xmx1g")
        .check(LargeTransactionChecks.class.getName());
  }

  @ParameterizedTest
  @CsvSource({
    "V17, mode=auto, BoundedQueueDemo, arrived once each",
    "V25, mode=stm, DiningPhilosophers, never shared a fork"
  })
  void blockingExample(Jdk jdk, String options, String name, String report) {
    Path examples = Jvm.ROOT.resolve("examples/target/tacit-examples.jar");
    Outcome outcome =
        Jvm.withAgent(jdk, options)
            .run("-cp", examples.toString(), "dev.tacit.examples.blocking." + name)
            .assertSuccess();
    assertThat(outcome.out()).contains(report);
    assertThat(outcome.err()).isEmpty();
  }
}
