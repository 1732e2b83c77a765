package dev.tacit.it.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import dev.tacit.it.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

/** Runs the checks of scheduling and mode selection. */
class ControlIT {
  private static final String MODEL =
      """
      tacit-model 1
      software
        size <= 1000: SERIAL
        size > 1000: STM
      end
      """;

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void controllerSteersLimitAndModes(Jdk jdk, @TempDir Path folder) throws IOException {
    Path model = Files.writeString(folder.resolve("sizes.model"), MODEL);
    Outcome outcome = Jvm.withAgent(jdk, "model=" + model).check("dev.tacit.it.control");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void cutOffModelIsABadOption(@TempDir Path folder) throws IOException {
    Path model = Files.writeString(folder.resolve("cut.model"), MODEL.replace("end", ""));
    Outcome outcome = Jvm.withAgent(Jdk.V17, "model=" + model).run("-version");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("option model").contains("cut.model").hasLineCount(1);
  }
}
