package dev.tacit.runtime.core.engine.rtm;

import dev.tacit.runtime.core.engine.inplace.ElidedLogs;
import dev.tacit.runtime.core.sync.Phases;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;

/**
 * The two ends of a hardware transaction, which runs the in-place twin with its barriers off, and
 * only reads the lock.
 *
 * <p>The JVM cannot link or compile inside a transaction, and an abort undoes whatever it began. So
 * code that runs only there, as a method's original body would, never gets to commit. The fall-back
 * is therefore a <em>rehearsal</em>: it holds the lock and logs its writes, but takes the same
 * calls and branches from {@link #open} to {@link #commit}, and leaves them ready for the next
 * attempt.
 *
 * <p>Either is known by a ticket, the clock's value: even in hardware, and odd under the lock.
 * Nothing here is inlined where the JIT could tell the two apart, and give hardware a copy of its
 * own.
 */
public final class Hardware {
  /** Its store publishes the binding of {@link Rtm}. */
  private static volatile boolean enabled;

  /** The ticket of the latest rehearsal, set by the lock's holder. Hardware ignores its value. */
  public static long rehearsed;

  private Hardware() {}

  /** Lets sites use hardware, once a probe has committed. */
  public static void enable() {
    enabled = true;
  }

  @ForceInline
  public static boolean isEnabled() {
    return enabled;
  }

  /** Aborts to software if this thread is in a hardware transaction. */
  @ForceInline
  public static void leave() {
    if (enabled) {
      Rtm.abort(Rtm.NEEDS_SOFTWARE);
    }
  }

  /** Tells a ticket of hardware or of a rehearsal from others, by one branch for both. */
  @ForceInline
  public static boolean issued(long ticket) {
    return (-(ticket & 1) & (ticket ^ rehearsed)) == 0;
  }

  /** Begins what the ticket stands for. Returns {@link Rtm#STARTED} or an abort status. */
  @DontInline
  public static int open(long ticket) {
    int real = ~(int) ticket & 1;
    int status = Rtm.begin(real);
    // These loads subscribe the transaction: a later write to either aborts it.
    if (status == Rtm.STARTED
        && ((SequenceLock.now() ^ ticket) | (Phases.speculators() & -real)) != 0) {
      Rtm.abort(Rtm.EXCLUDED);
    }
    return status;
  }

  /** Commits a hardware transaction, or aborts it. False in a rehearsal, which software commits. */
  @DontInline
  public static boolean commit(long ticket) {
    // The clock has moved if untracked code ran a software transaction inside this one.
    return Rtm.end(ElidedLogs.obstacles() | (int) (SequenceLock.now() ^ ticket)) != 0;
  }
}
