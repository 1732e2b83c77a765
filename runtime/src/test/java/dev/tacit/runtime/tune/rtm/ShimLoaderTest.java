package dev.tacit.runtime.tune.rtm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShimLoaderTest {
  private static final ClassLoader JAR = ShimLoaderTest.class.getClassLoader();

  @TempDir Path folder;

  @Test
  void bindsTheNativesAndLeavesNothingBehind() {
    assumeShim();
    assertThat(ShimLoader.load(JAR, folder.toString())).isNull();
    assertThat(Shim.address(Shim.BEGIN)).isNotZero().isNotEqualTo(Shim.address(Shim.END));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void saysThatTheJarHasNoShim() {
    assertThat(ShimLoader.load(ClassLoader.getPlatformClassLoader(), folder.toString()))
        .contains("no RTM shim", "gcc");
  }

  @Test
  void namesAFolderThatCannotBeWritten() {
    assumeShim();
    String missing = folder.resolve("missing").toString();
    assertThat(ShimLoader.load(JAR, missing)).contains(missing, "-Djava.io.tmpdir");
  }

  private static void assumeShim() {
    assumeTrue(JAR.getResource(ShimLoader.RESOURCE) != null, "this build has no RTM shim");
  }
}
