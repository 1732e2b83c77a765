package dev.tacit.runtime.core.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElisionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "fpu hle rtm avx, true",
    "fpu rtm, true",
    "fpu rtm_always_abort avx, false",
    "fpu avx, false",
    "fpu smartmx rtmx, false"
  })
  void findsTheFlag(String flags, boolean expected) throws IOException {
    assertThat(mayHaveRtm("processor\t: 0\nflags\t\t: " + flags + "\nbugs\t\t: rtm \n"))
        .isEqualTo(expected);
  }

  @Test
  void leavesItToTheProbeWhenTheKernelSaysNothing() throws IOException {
    assertThat(Elision.mayHaveRtm(folder.resolve("missing").toString())).isTrue();
    assertThat(mayHaveRtm("")).isTrue();
    assertThat(mayHaveRtm("processor\t: 0\nflags\t\t:" + " fpu".repeat(2_000) + "\n")).isTrue();
  }

  private boolean mayHaveRtm(String cpuInfo) throws IOException {
    return Elision.mayHaveRtm(Files.writeString(folder.resolve("cpuinfo"), cpuInfo).toString());
  }
}
