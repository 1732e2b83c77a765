package dev.tacit.it.htm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Builds the RTM emulator of {@code src/test/c}, and starts JVMs under it. */
final class EmulatedHost {
  private static final Path SOURCES = Jvm.ROOT.resolve("integration-tests/src/test/c");
  private static final Path LIBRARY = Jvm.ROOT.resolve("integration-tests/target/rtm-emulator.so");

  private static boolean built;

  private EmulatedHost() {}

  static Jvm withAgent(Jdk jdk, String options) {
    assumeTrue(Cpu.suitsTheShim(), "the RTM emulator needs x86-64 Linux");
    assumeFalse(
        Cpu.decodesRtm(), "this CPU runs the RTM opcodes itself, so they cannot be trapped");
    build();
    return Jvm.withAgent(jdk, options).optimising().environment("LD_PRELOAD", LIBRARY.toString());
  }

  /** With the flags that the JDK needs to commit, and leave for the tests' own native calls. */
  static Jvm thatCommits(Jdk jdk, String options) {
    return withAgent(jdk, options)
        .flags(jdk != Jdk.V25 ? "-XX:UseAVX=0" : "--enable-native-access=ALL-UNNAMED");
  }

  private static synchronized void build() {
    if (built) {
      return;
    }
    Path include = Path.of(System.getProperty("java.home"), "include");
    List<String> command =
        new ArrayList<>(List.of("gcc -O2 -Wall -shared -fPIC -Wl,-z,now -o".split(" ", -1)));
    command.addAll(List.of(LIBRARY.toString(), "-I" + include, "-I" + include.resolve("linux")));
    try (Stream<Path> files = Files.list(SOURCES)) {
      files.map(Path::toString).filter(name -> name.endsWith(".c")).forEach(command::add);
      Process gcc = start(command);
      String output = new String(gcc.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(gcc.onExit().join().exitValue()).as(output).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    built = true;
  }

  private static Process start(List<String> command) {
    try {
      return new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      return abort("the RTM emulator needs gcc: " + e.getMessage());
    }
  }
}
