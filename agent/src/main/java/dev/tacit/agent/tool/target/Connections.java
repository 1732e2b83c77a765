package dev.tacit.agent.tool.target;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Connects to another JVM. The JDK does that by sending SIGQUIT, which ends any process that is not
 * a JVM ready for it, so the process is examined first.
 */
public final class Connections {
  private static final int SIGQUIT_BIT = 2;

  private Connections() {}

  /** Throws an exception whose message is fit for the user. */
  public static VirtualMachine connect(long pid) throws IOException {
    if (pid <= 0 || ProcessHandle.of(pid).isEmpty()) {
      throw new IOException("there is no process " + pid);
    }
    try {
      if (!(Files.isDirectory(Path.of("/proc/self")) ? isReadyOnLinux(pid) : isListed(pid))) {
        throw new IOException("process " + pid + " is not a JVM that can be attached to");
      }
    } catch (AccessDeniedException e) {
      throw new IOException("process " + pid + " belongs to another user", e);
    }
    try {
      return VirtualMachine.attach(Long.toString(pid));
    } catch (AttachNotSupportedException | IOException e) {
      throw new IOException("cannot attach to process " + pid + ": " + e.getMessage(), e);
    }
  }

  private static boolean isListed(long pid) {
    return VirtualMachine.list().stream().anyMatch(jvm -> jvm.id().equals(Long.toString(pid)));
  }

  private static boolean isReadyOnLinux(long pid) throws IOException {
    Path process = Path.of("/proc", Long.toString(pid));
    Map<String, String> status = new HashMap<>();
    for (String line : read(process.resolve("status"))) {
      // The last word, because NSpid ends with the id inside the process's own container.
      status.put(line.replaceFirst(":.*", ""), line.strip().replaceFirst(".*\\s", ""));
    }
    String ownId = status.getOrDefault("NSpid", Long.toString(pid));
    boolean catchesSignal =
        new BigInteger(status.getOrDefault("SigCgt", "0"), 16).testBit(SIGQUIT_BIT);
    return Long.toString(pid).equals(status.get("Tgid"))
        && read(process.resolve("maps")).stream().anyMatch(line -> line.contains("/libjvm.so"))
        && (catchesSignal || Files.exists(process.resolve("root/tmp/.java_pid" + ownId)));
  }

  private static List<String> read(Path file) throws IOException {
    return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
  }
}
