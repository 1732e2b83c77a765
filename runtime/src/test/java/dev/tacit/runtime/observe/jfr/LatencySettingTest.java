package dev.tacit.runtime.observe.jfr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class LatencySettingTest {
  @Test
  void theShortestValidTimeHolds() {
    LatencySetting setting = new LatencySetting();
    assertThat(setting.nanos()).isEqualTo(10_000_000);
    setting.setValue(setting.combine(Set.of("1 s", "500us", "soon", "2 ms")));
    assertThat(setting.nanos()).isEqualTo(500_000);
    setting.setValue(setting.combine(Set.of()));
    assertThat(setting.nanos()).isEqualTo(10_000_000);
  }
}
