package dev.tacit.it.optimistic;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import org.junit.jupiter.params.ParameterizedTest;

/** The sandbox must hold in compiled code too, where the JIT may hoist a plain load. */
class OptimisticIT {
  @ParameterizedTest
  @OnJdks(Jdk.V17)
  void doomedAttemptsStayInsideAndReadersOverlap(Jdk jdk) {
    Jvm.withAgent(jdk, "mode=optimistic").optimising().check("dev.tacit.it.optimistic");
  }
}
