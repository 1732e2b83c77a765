package dev.tacit.agent.tool;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void helpGoesToStandardOutput() {
    Invocation run = Invocation.of("--help");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("Usage: tacit", "Exit status");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void noCommandIsBadUsage() {
    Invocation run = Invocation.of();
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains("--help");
  }

  @Test
  void anUnknownCommandIsNamedOnOneLine() {
    Invocation run = Invocation.of("frob\nnicate");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains("frob nicate");
  }
}
