package dev.tacit.it.loading;


import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Loading, initialising and redefining classes, where a loader or the JVM is in the way. */
class LoadingIT {
  @ParameterizedTest
  @EnumSource
  void strictLoadersAndMissedTransformers(Jdk jdk) {
    small(jdk, "-Xmx48m")
        .check(StrictLoaderChecks.class.getName(), MissedTransformerChecks.class.getName());
  }

  private static Jvm small(Jdk jdk, String heap) {
    return Jvm.withAgent(jdk, "")
        .flags(heap, "-Xss400k", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
        .timeout(Duration.ofMinutes(2));
  }
}
