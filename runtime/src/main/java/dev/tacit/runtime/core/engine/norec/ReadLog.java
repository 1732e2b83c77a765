package dev.tacit.runtime.core.engine.norec;

import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.log.AccessLog;
import java.util.concurrent.atomic.AtomicLong;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The values that a {@link NorecTx} has read. All threads' logs share one part of the heap, and a
 * log that finds no room is never the cause of an error.
 */
final class ReadLog extends AccessLog {
  /** A slot is a reference and a long. Growing briefly takes more than twice a log's size. */
  private static final long ALL_SLOTS = Runtime.getRuntime().maxMemory() / 6 / 12;

  private static final AtomicLong FREE_SLOTS = new AtomicLong(ALL_SLOTS);

  private final NorecTx tx;

  /** What this log has taken of {@link #FREE_SLOTS}. A short one takes nothing. */
  private int granted;

  /** The reads that had no room. */
  private long dropped;

  ReadLog(NorecTx tx) {
    this.tx = tx;
  }

  int count() {
    return (int) Math.min(Integer.MAX_VALUE, dropped + size());
  }

  @Override
  public boolean isComplete() {
    return dropped == 0;
  }

  @Override
  public void clear() {
    super.clear();
    dropped = 0;
    if (granted != 0) {
      FREE_SLOTS.addAndGet(granted);
      granted = 0;
    }
  }

  @ForceInline
  void noteBits(Object target, long location, long bits) {
    if (end >= words.length) {
      makeRoom();
    }
    addBits(target, location, bits);
  }

  @ForceInline
  void noteReference(Object target, long location, @Nullable Object value) {
    if (end >= words.length) {
      makeRoom();
    }
    addReference(target, location, value);
  }

  /** In place reads take no memory, and under the lock nothing can invalidate them. */
  @DontInline
  private void makeRoom() {
    int slots = nextLength();
    if (slots > 0 && (slots <= RETAINED_SLOTS || mayTake(slots)) && tryToGrow()) {
      return;
    }
    if (!tx.runsAlone() || end == 0) {
      throw tx.restart(Restart.Reason.STARVED);
    }
    dropped += size();
    truncate(0);
  }

  private boolean mayTake(int slots) {
    // A probe only counts.
    if (dropped != 0 || tx.decoration() == Decoration.COUNTING) {
      return false;
    }
    int more = slots - granted;
    for (long free = FREE_SLOTS.get(); free >= more; free = FREE_SLOTS.get()) {
      if (FREE_SLOTS.compareAndSet(free, free - more)) {
        granted = slots;
        return true;
      }
    }
    return false;
  }

  private boolean tryToGrow() {
    try {
      grow();
      return true;
    } catch (OutOfMemoryError e) {
      return false;
    }
  }
}
