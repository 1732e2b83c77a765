package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.sync.Elision;
import java.lang.invoke.MethodHandle;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Marks which call made which writes, in place. An outside effect keeps the writes of one call out
 * of the application, and a rollback must not split a call, so each call that crosses between
 * application, plain JDK and other code is a span. A call that wrote nothing leaves no mark, and
 * once inlined costs nothing.
 */
public final class Spans {
  /** From the application into plain JDK code, such as a collection. */
  public static final int PLAIN = 0;

  /** Into a library, or a part of the JDK that has effects. */
  public static final int FOREIGN = 1;

  /** Back into the application. */
  public static final int CALLBACK = 2;

  /** A call that stays as a whole if it has an effect, callbacks included. */
  public static final int WHOLE = 3;

  /**
   * A call and its kind of span. A record, because the JIT trusts a record's fields to be final.
   */
  public record Call(MethodHandle target, int kind) {}

  private Spans() {}

  /** Where the writes of a call that starts now will begin. */
  @ForceInline
  public static int nextWrite() {
    return InPlaceTx.UNDO.end;
  }

  /** Where the objects that it makes will begin. */
  @ForceInline
  public static int nextObject() {
    return InPlaceTx.FRESH.size;
  }

  /**
   * Ends a call. All calls share this branch's profile, so the JIT must prove that one wrote
   * nothing. It cannot if the two positions travel packed in a long.
   */
  @ForceInline
  public static void close(int firstWrite, int firstObject, int kind) {
    if (Elision.ON) {
      ElidedLogs.closeSpan(firstWrite, firstObject, kind);
    } else if (InPlaceTx.UNDO.end != firstWrite) {
      mark(firstWrite, firstObject, kind);
    }
  }

  @ForceInline
  static void mark(int firstWrite, int firstObject, int kind) {
    long made = (long) firstObject << 33 | (long) InPlaceTx.FRESH.size << 2;
    InPlaceTx.UNDO.addSpan(firstWrite, made | kind);
  }

  public static int kind(long description) {
    return (int) description & 3;
  }

  /** Where the objects that the call made begin in the fresh list. */
  public static int freshStart(long description) {
    return (int) (description >>> 33);
  }

  public static int freshEnd(long description) {
    return (int) (description >>> 2) & Integer.MAX_VALUE;
  }
}
