package dev.tacit.runtime.core.engine;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * A way to run transactions. Each is one package: a subclass of this, its transaction, and the
 * barriers that its twins call. Barriers that branched on the engine would cost up to three times
 * as much, so every engine has twins of its own.
 */
public abstract class TxEngine {
  /** Room for this many engines, in tables that go by {@link #index}. */
  public static final int MOST = 4;

  private static final AtomicInteger COUNT = new AtomicInteger();

  /** How an engine's twins read data that others may change. */
  public enum Reads {
    /** With plain loads, since the transaction holds the lock throughout. */
    LOCKED,
    /** Through the barriers {@code get}, {@code getReference} and {@code load}. */
    LOGGED,
    /** With plain loads that may see torn data, so its twins run in a sandbox. */
    UNCHECKED
  }

  public final int index = COUNT.getAndIncrement();
  public final Reads reads;

  /** The class of its transactions. */
  public final Class<? extends Tx> txClass;

  /**
   * Has the static methods {@code put}, {@code putReference} and {@code store}. If the engine
   * speculates, each barrier takes the {@link Tx} last.
   */
  public final Class<?> barriers;

  private final String name;

  protected TxEngine(String name, Reads reads, Class<? extends Tx> txClass, Class<?> barriers) {
    this.name = name;
    this.reads = reads;
    this.txClass = txClass;
    this.barriers = barriers;
  }

  /** Makes what one thread needs to run transactions here. */
  public abstract Attempt newAttempt();

  /** Whether its transactions run beside others, and so are {@link SpeculativeTx}s. */
  public final boolean speculates() {
    return reads != Reads.LOCKED;
  }

  /** After this many conflicts in a row a transaction runs alone, so none starves. */
  public int mostConflicts() {
    return 8;
  }

  @Override
  public final String toString() {
    return name;
  }
}
