package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.sync.Stalls;
import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** What twins of every engine call with their transaction. */
public final class CommonBarriers {
  private CommonBarriers() {}

  @ForceInline
  public static void made(Object object, Tx tx) {
    tx.made(object);
  }

  /** Notes a receiver that was made in this scope, and is about to be handed to other code. */
  public static void escapes(Object receiver, Tx tx) {
    // Its maker kept it to itself, and so left out the fence.
    RawBarriers.freeze();
    tx.madeAgain(receiver);
  }

  /** Notes an array with the arrays in it, down to a depth. */
  public static void madeNested(Object array, int dimensions, Tx tx) {
    tx.made(array);
    if (dimensions > 1) {
      for (Object inner : (Object[]) array) {
        madeNested(inner, dimensions - 1, tx);
      }
    }
  }

  /** Before a monitor is taken, other than by the application in place. */
  public static void beforeMonitor(Object monitor, String what, Tx tx) {
    if (!tx.isPrivate(Objects.requireNonNull(monitor))) {
      tx.effect(what);
      Stalls.wantMonitor(monitor);
    }
  }

  /** Before a volatile field of a concurrent class is used, which is an atomic variable. */
  public static void beforeAtomicField(@Nullable Object target, String what, Tx tx) {
    if (target != null && !tx.isPrivate(target)) {
      tx.effect(what);
    }
  }

  /**
   * At a handler. An exception whose trace still names twins was raised in this transaction by the
   * JVM or by untracked code, so it is the transaction's own and keeps what is added to it.
   */
  public static void caught(Object thrown, Tx tx) {
    tx.validate();
    if (StackTraces.restore((Throwable) thrown)) {
      tx.made(thrown);
    }
  }
}
