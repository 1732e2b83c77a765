package dev.tacit.runtime.core.sync;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * Whether hardware transactions may ever run in this JVM, and elide the {@link SequenceLock}. It is
 * a constant to the JIT, so a host without RTM pays one short read of a file, and nothing after.
 */
public final class Elision {
  /** Enough for the first CPU. The kernel makes up the text as it is read, CPU by CPU. */
  private static final int FIRST_CPU_BYTES = 4096;

  /** Only the agent's copy, in the boot loader, runs twins. */
  public static final boolean ON =
      Elision.class.getClassLoader() == null && isShimPlatform() && mayHaveRtm("/proc/cpuinfo");

  private Elision() {}

  public static boolean isShimPlatform() {
    return "Linux".equals(System.getProperty("os.name"))
        && "amd64".equals(System.getProperty("os.arch"));
  }

  /** False if the file says that there is no RTM; true if it says there is, or says nothing. */
  static boolean mayHaveRtm(String cpuInfoFile) {
    String text;
    try (InputStream in = new FileInputStream(cpuInfoFile)) {
      byte[] start = new byte[FIRST_CPU_BYTES];
      text =
          new String(start, 0, in.readNBytes(start, 0, start.length), StandardCharsets.ISO_8859_1);
    } catch (IOException | SecurityException e) {
      return true;
    }
    int from = text.indexOf("\nflags");
    int to = text.indexOf('\n', from + 1);
    if (from < 0 || to < 0) {
      return true;
    }
    String flags = text.substring(from, to);
    return flags.contains(" rtm ") || flags.endsWith(" rtm");
  }
}
