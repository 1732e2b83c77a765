package dev.tacit.it.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.Outcome;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What real compilers make of one source, from Java 1.4 with its subroutines to Java 25. */
class ClassFileVersionsIT {
  private static final int MAJOR_VERSION_OFFSET = 44;

  @TempDir static Path classes;

  @BeforeAll
  static void compile() {
    Jvm.withoutAgent(Jdk.V25)
        .classPath(Apps.path(Apps.jarOf(Compile.class), Apps.ECJ))
        .run(
            Compile.class,
            Apps.SOURCES.resolve("versions/legacy/Account.java").toString(),
            classes.toString())
        .assertSuccess();
  }

  @ParameterizedTest
  @CsvSource({"V17, 'mode=stm,scheduler=none'", "V25, mode=auto"})
  void everyVersionRunsAtomically(Jdk jdk, String mode) {
    Outcome outcome =
        Jvm.withAgent(jdk, mode + ",atomic=legacy.Account#with*")
            .run(Runner.class, classes.toString())
            .assertSuccess();
    assertThat(outcome.out().lines())
        .containsExactlyElementsOf(
            IntStream.rangeClosed(Compile.OLDEST, jdk.feature)
                .mapToObj(
                    java ->
                        (java + MAJOR_VERSION_OFFSET)
                            + ": 0 left, 400 entries, 400 audits, short by 1")
                .toList());
  }

  static final class Runner {
    public static void main(String[] arguments) throws Exception {
      for (int java = Compile.OLDEST; java <= Runtime.version().feature(); java++) {
        Path folder = Path.of(arguments[0], Integer.toString(java));
        byte[] file = Files.readAllBytes(folder.resolve("legacy/Account.class"));
        try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
          Object result = loader.loadClass("legacy.Account").getMethod("exercise").invoke(null);
          System.out.println(file[7] + ": " + result);
        }
      }
    }
  }
}
