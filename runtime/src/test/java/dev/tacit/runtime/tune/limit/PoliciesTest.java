package dev.tacit.runtime.tune.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoliciesTest {
  @Test
  void everyListedNameParsesInAnyLetterCase() {
    for (String listed : Policies.NAMES) {
      String name = listed.replace(":N", ":3");
      assertThat(Policies.parse(" " + name.toUpperCase(Locale.ROOT) + "\n").name()).isEqualTo(name);
    }
  }

  @Test
  void fixedAndNoneStartAtTheirLimits() {
    assertThat(Policies.parse("fixed: 12").initialLimit(2)).isEqualTo(12);
    assertThat(Policies.parse("none").initialLimit(2)).isEqualTo(Policy.UNLIMITED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "mcat",
        "fixed",
        "fixed:",
        "fixed:N",
        "fixed:0",
        "fixed:-2",
        "fixed:1.5",
        "fixed:99999999999"
      })
  void aBadNameIsQuotedBesideTheValidOnes(String name) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Policies.parse(name))
        .withMessageContaining("'" + name + "'")
        .withMessageContaining(String.join(", ", Policies.NAMES));
  }
}
