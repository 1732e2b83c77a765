package dev.tacit.runtime.core.engine.inplace;

import dev.tacit.runtime.core.effect.Span;
import dev.tacit.runtime.core.sync.Elision;
import java.lang.invoke.MethodHandle;
import jdk.internal.vm.annotation.ForceInline;

/**
 * What in-place twins call around each call that is a {@link Span}. One that wrote nothing leaves
 * no mark, and once inlined costs nothing.
 */
public final class Spans {

  /**
   * A call and its kind of span. A record, because the JIT trusts a record's fields to be final.
   */
  public record Marked(MethodHandle target, int kind) {}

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
    InPlaceTx.UNDO.addSpan(firstWrite, Span.describe(kind, firstObject, InPlaceTx.FRESH.size));
  }
}
