package dev.tacit.it.priority;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the executor's checks on each JDK. No option may take preemption away. */
class PriorityIT {
  @ParameterizedTest
  @CsvSource({"V21, mode=optimistic", "V25, 'mode=serial,scheduler=fixed:1'"})
  void theExecutorKeepsItsPromises(Jdk jdk, String options) {
    Outcome outcome = Jvm.withAgent(jdk, options).check("dev.tacit.it.priority");
    assertThat(outcome.err()).doesNotContain("Exception in thread");
  }
}
