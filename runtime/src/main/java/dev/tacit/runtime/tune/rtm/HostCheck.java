package dev.tacit.runtime.tune.rtm;

import dev.tacit.runtime.core.engine.rtm.Rtm;
import dev.tacit.runtime.core.sync.Elision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out whether hardware transactions commit here, cheapest question first. */
final class HostCheck {
  /** An interrupt or a page fault aborts any transaction, so one failure proves nothing. */
  private static final int TRIES = 8;

  /**
   * A downcall commits only once the JIT has compiled it, which a busy JVM puts off. Each round
   * waits twice as long for that, about four seconds in all.
   */
  private static final int COMPILE_ROUNDS = 11;

  /** The JVM links code and tunes method handles in their first calls, which would abort. */
  private static final int REHEARSALS = 200;

  private static final String NO_RTM =
      "this CPU has no RTM (Intel TSX), or the kernel or hypervisor hides it";

  private static final String ALWAYS_ABORTS =
      "this CPU's microcode aborts every transaction (RTM_ALWAYS_ABORT), and no boot option helps";
  private static final String BOOT_REMEDY =
      "; if Intel lists TSX for this model, boot Linux with tsx=on";
  private static final String JNI_REMEDY =
      ". The likely cause is the VZEROUPPER that the JVM runs after each JNI call:"
          + " add -XX:UseAVX=0, or use JDK 25";

  private HostCheck() {}

  /** Asks the platform, the kernel and CPUID, and then tries an empty transaction. */
  static HardwareSupport run() {
    if (!Elision.isShimPlatform()) {
      return HardwareSupport.no(
          "the RTM shim needs x86-64 Linux, and this is "
              + System.getProperty("os.name")
              + " on "
              + System.getProperty("os.arch"));
    }
    if (!Elision.ON && !isIntel("/proc/cpuinfo")) {
      return HardwareSupport.no(NO_RTM);
    }
    String failure =
        Unrestricted.isDenied()
            ? "--illegal-native-access=deny forbids the RTM shim; add --enable-native-access=ALL-UNNAMED"
            : ShimLoader.load(
                Objects.requireNonNull(HostCheck.class.getClassLoader()),
                System.getProperty("java.io.tmpdir"));
    if (failure != null) {
      return HardwareSupport.no(Elision.ON ? failure : NO_RTM);
    }
    String obstacle = obstacle(Elision.ON, Shim.cpuSupport());
    return obstacle != null ? HardwareSupport.no(obstacle) : tryEmptyTransactions();
  }

  /**
   * Where the microcode aborts everything, Linux ignores {@code tsx=on}, hides the flag {@code rtm}
   * and lists no other in its place. Only CPUID tells that from TSX that is merely switched off.
   *
   * @param listed whether the kernel lists RTM
   * @param support what CPUID says, in the bits of {@link Shim}
   */
  static @Nullable String obstacle(boolean listed, int support) {
    if ((support & Shim.ALWAYS_ABORTS) != 0) {
      return ALWAYS_ABORTS;
    }
    return listed && (support & Shim.HAS_RTM) != 0 ? null : NO_RTM + BOOT_REMEDY;
  }

  /** No other maker has TSX, so elsewhere the shim need not be loaded to ask. */
  static boolean isIntel(String cpuInfoFile) {
    try (Stream<String> lines = Files.lines(Path.of(cpuInfoFile), StandardCharsets.ISO_8859_1)) {
      return lines
          .filter(line -> line.startsWith("vendor_id"))
          .limit(1)
          .anyMatch(line -> line.contains("GenuineIntel"));
    } catch (IOException | UncheckedIOException | SecurityException e) {
      return false;
    }
  }

  private static HardwareSupport tryEmptyTransactions() {
    MethodHandle downcall = Downcalls.critical();
    Rtm.bind(
        function(downcall, Shim.BEGIN),
        function(downcall, Shim.END),
        function(downcall, Shim.ABORT));
    String route = downcall != null ? "critical downcalls" : "JNI";
    int status = emptyTransactions(downcall != null ? COMPILE_ROUNDS : 0);
    if (status == Rtm.STARTED) {
      return new HardwareSupport(
          true, "available: an empty RTM transaction committed, through ".concat(route));
    }
    return HardwareSupport.no(
        "the CPU has RTM, but empty transactions through "
            + route
            + " all aborted (status 0x"
            + Integer.toHexString(status)
            + ")"
            + (downcall != null ? "; -Xint, a debugger or a profiler can cause that" : JNI_REMEDY));
  }

  /** Returns {@link Rtm#STARTED} once one has committed, or else the last abort status. */
  private static int emptyTransactions(int compileRounds) {
    int status = 0;
    for (int round = 0; round <= compileRounds && status != Rtm.STARTED; round++) {
      long end = System.nanoTime() + (1_000_000L << round);
      do {
        for (int i = 0; i < REHEARSALS; i++) {
          emptyTransaction(Rtm.REHEARSAL);
        }
        LockSupport.parkNanos(1_000_000);
      } while (System.nanoTime() - end < 0);
      for (int i = 0; i < TRIES && status != Rtm.STARTED; i++) {
        status = emptyTransaction(Rtm.REAL);
        // An abort also undoes the JVM's call counts, so whatever they set off would recur.
        emptyTransaction(Rtm.REHEARSAL);
      }
    }
    return status;
  }

  private static MethodHandle function(@Nullable MethodHandle downcall, int operation) {
    return downcall != null
        ? Downcalls.bind(downcall, Shim.address(operation))
        : Shim.jni(operation);
  }

  private static int emptyTransaction(int kind) {
    int status = Rtm.begin(kind);
    Rtm.end(0);
    return status;
  }
}
