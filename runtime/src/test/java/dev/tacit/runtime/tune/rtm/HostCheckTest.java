package dev.tacit.runtime.tune.rtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostCheckTest {
  @Test
  void theBootOptionIsAdvisedOnlyWhereItCanHelp() {
    assertThat(HostCheck.obstacle(false, Shim.ALWAYS_ABORTS))
        .contains("RTM_ALWAYS_ABORT")
        .doesNotContain("tsx=on");
    assertThat(HostCheck.obstacle(true, Shim.ALWAYS_ABORTS | Shim.HAS_RTM))
        .contains("RTM_ALWAYS_ABORT");
    assertThat(HostCheck.obstacle(false, 0)).contains("tsx=on");
    assertThat(HostCheck.obstacle(false, Shim.HAS_RTM)).contains("hides it");
    assertThat(HostCheck.obstacle(true, Shim.HAS_RTM)).isNull();
  }

  @ParameterizedTest
  @CsvSource({"GenuineIntel, true", "AuthenticAMD, false"})
  void onlyIntelIsAsked(String vendor, boolean asked, @TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("cpuinfo"), "processor\t: 0\nvendor_id\t: " + vendor);
    assertThat(HostCheck.isIntel(file.toString())).isEqualTo(asked);
  }
}
