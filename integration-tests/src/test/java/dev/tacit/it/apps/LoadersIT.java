package dev.tacit.it.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadersIT {
  @ParameterizedTest
  @CsvSource({"V17, 'mode=stm,scheduler=none'", "V21, mode=auto", "V25, mode=auto"})
  void loadersStayApartAndCanBeCollected(Jdk jdk, String mode) {
    Outcome outcome = Jvm.withAgent(jdk, mode).check(LoaderChecks.class.getName());
    assertThat(outcome.err()).contains("cannot be atomic in " + Plugin.Derived.class.getName());
  }
}
