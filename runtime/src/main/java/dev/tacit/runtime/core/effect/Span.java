package dev.tacit.runtime.core.effect;

import jdk.internal.vm.annotation.ForceInline;

/**
 * The mark that one call leaves in the undo log: its kind, and which new objects it made. An
 * outside effect keeps the writes of one call out of the application, and a rollback must not split
 * a call, so each call that crosses between application, plain JDK and other code is a span.
 */
public final class Span {
  /** From the application into plain JDK code, such as a collection. */
  public static final int PLAIN = 0;

  /** Into a library, or a part of the JDK that has effects. */
  public static final int FOREIGN = 1;

  /** Back into the application. */
  public static final int CALLBACK = 2;

  /** A call that stays as a whole if it has an effect, callbacks included. */
  public static final int WHOLE = 3;

  private Span() {}

  /** Packs the kind with where the call's objects begin and end in the fresh list. */
  @ForceInline
  public static long describe(int kind, int freshStart, int freshEnd) {
    return (long) freshStart << 33 | (long) freshEnd << 2 | kind;
  }

  static int kind(long description) {
    return (int) description & 3;
  }

  static int freshStart(long description) {
    return (int) (description >>> 33);
  }

  static int freshEnd(long description) {
    return (int) (description >>> 2) & Integer.MAX_VALUE;
  }
}
