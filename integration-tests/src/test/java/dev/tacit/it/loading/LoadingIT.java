package dev.tacit.it.loading;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import dev.tacit.it.Outcome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

/** Loading, initialising and redefining classes, where a loader or the JVM is in the way. */
class LoadingIT {
  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void strictLoadersAndMissedTransformers(Jdk jdk) {
    small(jdk, "-Xmx48m")
        .check(StrictLoaderChecks.class.getName(), MissedTransformerChecks.class.getName());
  }

  @ParameterizedTest
  @OnJdks(Jdk.V25)
  void aFirstUseWithNoHeapBreaksNothing(Jdk jdk) {
    assertNothingBroken(small(jdk, "-Xmx16m").run(FirstUses.class, "heap"));
  }

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void aFirstUseWithNoStackBreaksNothing(Jdk jdk) {
    assertNothingBroken(small(jdk, "-Xmx48m").run(FirstUses.class, "stack"));
  }

  @ParameterizedTest
  @OnJdks({Jdk.V17, Jdk.V25})
  void hotSwapsAndPreparedTwins(Jdk jdk, @TempDir Path folder) throws IOException {
    Jvm.withAgent(jdk, "mode=serial,scheduler=none")
        .flags("-javaagent:" + swapper(folder), "-XX:TieredStopAtLevel=1")
        .check(HotSwapChecks.class.getName(), PreparationChecks.class.getName());
  }

  @ParameterizedTest
  @OnJdks(Jdk.V17)
  void lateAttach(Jdk jdk, @TempDir Path folder) throws IOException {
    Jvm.withoutAgent(jdk)
        .flags("-javaagent:" + swapper(folder), "-XX:TieredStopAtLevel=1")
        .classPath(System.getProperty("java.class.path") + File.pathSeparator + Jvm.AGENT)
        .check(LateAttachChecks.class.getName());
  }

  /** Only a manifest: the class is on the class path. */
  private static Path swapper(Path folder) throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.putValue("Premain-Class", Swapper.class.getName());
    attributes.putValue("Can-Redefine-Classes", "true");
    attributes.putValue("Can-Retransform-Classes", "true");
    Path jar = folder.resolve("swapper.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return jar;
  }

  private static void assertNothingBroken(Outcome outcome) {
    assertThat(outcome.assertSuccess().out()).contains("alive: tacit-controller");
    assertThat(outcome.err()).doesNotContain("NoClassDefFoundError", "ExceptionInInitializerError");
  }

  private static Jvm small(Jdk jdk, String heap) {
    return Jvm.withAgent(jdk, "")
        .flags(heap, "-Xss400k", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")
        .timeout(Duration.ofMinutes(2));
  }
}
