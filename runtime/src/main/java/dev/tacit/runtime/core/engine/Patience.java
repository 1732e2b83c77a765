package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.log.Memory;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a transaction remembers from one attempt to the next. */
public final class Patience {
  /** The time from the first wait in {@code retry()} to the end of the last. */
  long waitedNanos;

  private boolean hasWaited;
  private long firstWait;

  /** The total wait at which the attempt's earliest {@code retryFor} gives up. */
  long wakeAtNanos = Long.MAX_VALUE;

  boolean interrupted;

  /** The class that the last attempt stopped for. */
  @Nullable Class<?> wanted;

  /** The classes initialised between attempts, each with what its initialiser threw. */
  @Nullable Map<Class<?>, @Nullable Error> initialised;

  void startWaiting() {
    if (!hasWaited) {
      hasWaited = true;
      firstWait = System.nanoTime();
    }
  }

  /** How long the attempt may still sleep; {@code Long.MAX_VALUE} without a timeout. */
  long nanosLeft() {
    return wakeAtNanos == Long.MAX_VALUE
        ? Long.MAX_VALUE
        : wakeAtNanos - (System.nanoTime() - firstWait);
  }

  /** Also follows a wait that ended at once, or busy writers could hide a timeout or interrupt. */
  void stopWaiting() {
    waitedNanos = System.nanoTime() - firstWait;
    interrupted = Thread.currentThread().isInterrupted();
  }

  /** Runs the initialiser that the last attempt stopped for. Call with no lock held. */
  public void initialiseWanted() {
    Class<?> type = Objects.requireNonNull(wanted);
    wanted = null;
    Error failure = null;
    try {
      Memory.U.ensureClassInitialized(type);
    } catch (Error e) {
      failure = e;
    }
    if (initialised == null) {
      initialised = new HashMap<>();
    }
    initialised.put(type, failure);
  }
}
