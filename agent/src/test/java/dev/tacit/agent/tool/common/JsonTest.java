package dev.tacit.agent.tool.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JsonTest {
  @Test
  void nestsAndKeepsTheOrderOfKeys() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("z", Arrays.asList(1, 2.5, null, true));
    map.put("a", Map.of("state", Thread.State.NEW));
    map.put("m", new long[] {Long.MAX_VALUE});
    assertThat(Json.write(map))
        .isEqualTo(
            "{\"z\":[1,2.5,null,true],\"a\":{\"state\":\"NEW\"},\"m\":[9223372036854775807]}");
  }

  @Test
  void textStaysText() {
    assertThat(Json.write("\"\\\né")).isEqualTo("\"\\\"\\\\\\u000a\\u00e9\"");
  }

  @Test
  void numbersThatJsonLacksAreNull() {
    assertThat(Json.write(List.of(Double.NaN, Float.NEGATIVE_INFINITY))).isEqualTo("[null,null]");
  }

  @Test
  void refusesOtherTypesByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Json.write(new Object()))
        .withMessageContaining("java.lang.Object");
  }
}
