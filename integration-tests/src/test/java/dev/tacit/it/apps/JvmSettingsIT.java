package dev.tacit.it.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JvmSettingsIT {
  private static final String SPECULATIVE = "'mode=stm,scheduler=none'";

  @ParameterizedTest
  @CsvSource({
    "V17, -XX:+UseG1GC, " + SPECULATIVE,
    "V17, -XX:+UseParallelGC, mode=auto",
    "V21, -XX:+UseZGC -XX:+ZGenerational, mode=auto",
    "V17, -XX:+UseZGC, " + SPECULATIVE,
    "V25, -XX:+UseG1GC -XX:+UseCompactObjectHeaders, " + SPECULATIVE,
    "V25, -XX:+UseParallelGC -XX:+UseCompactObjectHeaders, mode=auto",
    "V25, -XX:+UseZGC, mode=auto"
  })
  void everyCollectorAndLayoutWorks(Jdk jdk, String flags, String mode) {
    Outcome outcome =
        Jvm.withAgent(jdk, mode)
            .optimising()
            .flags(flags.split(" "))
            .flags("-Xmx64m")
            .run(Churn.class, "platform", "100000")
            .assertSuccess();
    assertThat(outcome.out().lines())
        .containsExactly("90000 moves, 90000 taken, 90000 given", "collected: true");
  }

  @ParameterizedTest
  @CsvSource({"V21, mode=auto", "V25, " + SPECULATIVE})
  void aHundredThousandVirtualThreadsFitASmallHeap(Jdk jdk, String mode) {
    Outcome outcome =
        Jvm.withAgent(jdk, mode)
            .flags("-Xmx768m")
            .run(Churn.class, "virtual", "100000")
            .assertSuccess();
    assertThat(outcome.out()).startsWith("90000 moves, 90000 taken, 90000 given");
  }
}
