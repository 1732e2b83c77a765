package dev.tacit.runtime.core.sample;

import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.diag.TwinNames;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.site.Site;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What was measured of one outermost transaction. Samples are reused, so a listener must copy what
 * it wants to keep. Times are in nanoseconds.
 */
public final class Sample {
  /** Stands for a count or a time that this sample does not have. */
  public static final int UNKNOWN = Tx.UNKNOWN;

  /** How the last attempt ran. */
  public enum Path {
    IN_PLACE,
    /** In place, after an outside effect. */
    IRREVOCABLE,
    SPECULATIVE,
    /** With no read log. Its write set is empty unless it took the lock. */
    OPTIMISTIC,
    /** Alone, in slow twins that count bytecodes, reads and writes. Its times are not typical. */
    PROBE
  }

  @Nullable Site site;
  Path path = Path.IN_PLACE;
  int weight;
  int iterations;
  boolean committed;
  boolean slept;
  long latencyNanos;
  long waitNanos;
  long runNanos;
  long wastedNanos;
  int aborts;
  int running;
  int readSet;
  int writeSet;
  long bytecodes;
  @Nullable Site previousSite;
  long betweenNanos;
  @Nullable String conflict;
  @Nullable Throwable conflictTrace;

  public Site site() {
    return Objects.requireNonNull(site);
  }

  public Path path() {
    return path;
  }

  /**
   * How many of the site's transactions this one stands for. It is 0 for a probe, and for one that
   * was sampled because it had a conflict: leave those out of means and percentiles of time.
   */
  public int weight() {
    return weight;
  }

  /** How many iterations of a loop shared the transaction; 1 outside {@code forRange}. */
  public int iterations() {
    return iterations;
  }

  /** False if a throwable rolled the transaction back. */
  public boolean committed() {
    return committed;
  }

  /** Whether it slept in {@code retry()}. The latency includes that sleep. */
  public boolean slept() {
    return slept;
  }

  /** From the call to the commit or rollback, with all waits and attempts. */
  public long latencyNanos() {
    return latencyNanos;
  }

  /** The wait for the lock or the gate, over all attempts. */
  public long waitNanos() {
    return waitNanos;
  }

  /** The last attempt, with its commit. */
  public long runNanos() {
    return runNanos;
  }

  /** The attempts that were aborted. */
  public long wastedNanos() {
    return wastedNanos;
  }

  /** The attempts that were aborted, other than by {@code retry()}. */
  public int aborts() {
    return aborts;
  }

  /** The transactions that were admitted when the last attempt began, this one included. */
  public int running() {
    return running;
  }

  /** Reads of fields and elements, or {@link #UNKNOWN} in place, where only probes count them. */
  public int readSet() {
    return readSet;
  }

  /** Locations written, or {@link #UNKNOWN}. In place it is the length of the undo log. */
  public int writeSet() {
    return writeSet;
  }

  /** The bytecodes that a probe executed; otherwise {@link #UNKNOWN}. */
  public long bytecodes() {
    return bytecodes;
  }

  /** The site of this thread's last transaction, if it is known that none came between. */
  public @Nullable Site previousSite() {
    return previousSite;
  }

  /** The time since that transaction ended, or {@link #UNKNOWN}. */
  public long betweenNanos() {
    return betweenNanos;
  }

  /** The field, as {@code com.acme.Bank.total}, or the array type of the last conflict, if any. */
  public @Nullable String conflict() {
    return conflict;
  }

  /**
   * The application's line that read the conflicting location, as {@code
   * com.acme.Bank.transfer(Bank.java:12)}. A few conflicts a second are traced; null for the rest.
   */
  public @Nullable String conflictLine() {
    if (conflictTrace != null) {
      for (StackTraceElement twin : conflictTrace.getStackTrace()) {
        if (TwinNames.isApplicationTwin(twin.getClassName())
            && !twin.getMethodName().startsWith(TwinNames.LAMBDA_ADAPTER)) {
          StackTraceElement frame = StackTraces.original(twin);
          return new StackTraceElement(
                  frame.getClassName(),
                  frame.getMethodName(),
                  frame.getFileName(),
                  frame.getLineNumber())
              .toString();
        }
      }
    }
    return null;
  }

  /** Makes the sample ready for reuse. A trace would keep the application's classes alive. */
  public void clear() {
    site = null;
    previousSite = null;
    conflict = null;
    conflictTrace = null;
  }

  void begin(Site sampled, int standsFor) {
    clear();
    site = sampled;
    weight = standsFor;
    iterations = 1;
    committed = false;
    slept = false;
    waitNanos = 0;
    wastedNanos = 0;
    aborts = 0;
    running = 1;
    readSet = UNKNOWN;
    writeSet = UNKNOWN;
    bytecodes = UNKNOWN;
    betweenNanos = UNKNOWN;
  }
}
