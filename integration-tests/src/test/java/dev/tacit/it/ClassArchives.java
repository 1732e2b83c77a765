package dev.tacit.it;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A JVM that verifies the boot loader's classes ignores the JDK's own class archive, and takes half
 * as long again to start. So each JDK gets an archive whose classes were verified once.
 */
final class ClassArchives {
  private static final Path FOLDER = Jvm.ROOT.resolve("integration-tests/target/class-archives");
  private static final List<String> VERIFY =
      List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal");

  private ClassArchives() {}

  static List<String> verifyingFlags(Jdk jdk) {
    List<String> flags = new ArrayList<>(VERIFY);
    flags.add("-XX:SharedArchiveFile=" + archive(jdk));
    // Under another collector or object layout the JVM goes without, and would print that.
    flags.add(jdk.feature < 25 ? "-Xlog:cds*=off" : "-Xlog:cds*=off,aot*=off");
    return flags;
  }

  private static synchronized Path archive(Jdk jdk) {
    Path archive = FOLDER.resolve(jdk + ".jsa");
    if (!Files.exists(archive)) {
      Path part = FOLDER.resolve(jdk + ".part");
      try {
        Files.createDirectories(FOLDER);
        Jvm.withoutAgent(jdk)
            .flags(VERIFY.toArray(String[]::new))
            .run("-Xshare:dump", "-XX:SharedArchiveFile=" + part)
            .assertSuccess();
        Files.move(part, archive, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return archive;
  }
}
