package dev.tacit.runtime.core.engine.rtm;

import dev.tacit.runtime.core.diag.Errors;
import java.lang.invoke.MethodHandle;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;

/**
 * The RTM instructions. They kill the JVM on a CPU without RTM, so they are bound only after CPUID
 * has been asked.
 *
 * <p>An abort restores the stack and the registers, so {@link #begin} returns a second time, and
 * the JVM's record of the thread is again what it was in that call. A safepoint writes the word
 * that the thread polls, which aborts the transaction; so the collector never meets one.
 *
 * <p>The arguments are ints because a boolean is made by a branch, and compiled code leaves out a
 * branch that it has not seen taken.
 */
@SuppressWarnings("NullAway.Init") // Nothing is called before bind.
public final class Rtm {
  /** What {@link #begin} returns inside the transaction. Anything else is an abort status. */
  public static final int STARTED = -1;

  // What begin() is asked for.
  public static final int REHEARSAL = 0;
  public static final int REAL = 1;

  // The bits of an abort status. An explicit abort has its code in the top byte.
  static final int EXPLICIT = 1;
  static final int MAY_RETRY = 2;
  static final int CONFLICT = 4;
  static final int CAPACITY = 8;

  // The codes of abort().
  static final int EXCLUDED = 1;
  static final int NEEDS_SOFTWARE = 2;

  @Stable private static MethodHandle begin;
  @Stable private static MethodHandle end;
  @Stable private static MethodHandle abort;

  private Rtm() {}

  /** Takes the shim's functions, each of type {@code (int)int}. Call it once. */
  public static void bind(MethodHandle xbegin, MethodHandle xend, MethodHandle xabort) {
    begin = xbegin;
    end = xend;
    abort = xabort;
  }

  /** Starts a transaction if {@link #REAL}; a {@link #REHEARSAL} only returns {@link #STARTED}. */
  @ForceInline
  public static int begin(int kind) {
    return call(begin, kind);
  }

  /** Commits and returns 1, or aborts if there are obstacles. Returns 0 outside a transaction. */
  @ForceInline
  public static int end(int obstacles) {
    return call(end, obstacles);
  }

  /** Aborts the transaction, and returns only if there is none. */
  @ForceInline
  static void abort(int code) {
    call(abort, code);
  }

  @ForceInline
  private static int call(MethodHandle function, int argument) {
    try {
      return (int) function.invokeExact(argument);
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }
}
