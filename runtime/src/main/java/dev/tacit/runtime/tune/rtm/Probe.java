package dev.tacit.runtime.tune.rtm;

import dev.tacit.runtime.core.engine.rtm.Rtm;
import dev.tacit.runtime.core.sync.Elision;
import java.lang.invoke.MethodHandle;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Finds out whether hardware transactions commit here, cheapest question first. */
final class Probe {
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

  private static final String JNI_REMEDY =
      ". The likely cause is the VZEROUPPER that the JVM runs after each JNI call:"
          + " add -XX:UseAVX=0, or use JDK 25";

  private Probe() {}

  /** Asks the platform, the kernel and CPUID, and then tries an empty transaction. */
  static HardwareSupport run() {
    if (!Elision.isShimPlatform()) {
      return HardwareSupport.no(
          "the RTM shim needs x86-64 Linux, and this is "
              + System.getProperty("os.name")
              + " on "
              + System.getProperty("os.arch"));
    }
    if (!Elision.ON) {
      return HardwareSupport.no(NO_RTM);
    }
    if (Unrestricted.isDenied()) {
      return HardwareSupport.no(
          "--illegal-native-access=deny forbids the RTM shim;"
              + " add --enable-native-access=ALL-UNNAMED");
    }
    String failure =
        ShimLoader.load(
            Objects.requireNonNull(Probe.class.getClassLoader()),
            System.getProperty("java.io.tmpdir"));
    if (failure != null) {
      return HardwareSupport.no(failure);
    }
    int support = Shim.cpuSupport();
    if ((support & Shim.ALWAYS_ABORTS) != 0) {
      return HardwareSupport.no("this CPU's microcode aborts every transaction (RTM_ALWAYS_ABORT)");
    }
    return (support & Shim.HAS_RTM) == 0 ? HardwareSupport.no(NO_RTM) : tryEmptyTransactions();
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
