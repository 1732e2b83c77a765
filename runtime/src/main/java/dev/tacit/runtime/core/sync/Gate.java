package dev.tacit.runtime.core.sync;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Limits how many speculative transactions run at once. Each slot has a cache line of its own, and
 * a thread returns to the slot that it had, so an uncontended passage writes nothing shared.
 */
public final class Gate {
  /** Stands for a transaction that holds no slot. */
  public static final int NO_SLOT = -1;

  private static final int MAX_SLOTS = 256;

  /** From this limit on, the gate admits everyone and counts nobody. */
  public static final int OPEN = MAX_SLOTS + 1;

  private static final int STRIDE = 32;

  /** The limit only tunes speed, so a thread that has waited this long goes on without a slot. */
  private static final long LONGEST_WAIT_NANOS = 100_000_000;

  /** The first stride is padding: all threads read the array's length, which stands before it. */
  private static final AtomicIntegerArray SLOTS = new AtomicIntegerArray((MAX_SLOTS + 1) * STRIDE);

  private static final Entrance ENTRANCE = new Entrance();
  private static final WaitingRoom ROOM = new WaitingRoom(ENTRANCE);

  private static volatile int limit = 1;

  private Gate() {}

  public static int limit() {
    return limit;
  }

  public static void setLimit(int newLimit) {
    limit = newLimit;
  }

  public static void setWaitingStyle(WaitingRoom.Style style) {
    ROOM.setStyle(style);
  }

  public static int waiting() {
    return ROOM.waiting();
  }

  /** How many slots are taken. It reads every slot's line, so it is for samples only. */
  public static int occupied() {
    int slots = limit;
    int taken = 0;
    for (int slot = 0; slots <= MAX_SLOTS && slot < slots; slot++) {
      taken += SLOTS.get(indexOf(slot));
    }
    return taken;
  }

  /** Waits for a slot, trying {@code preferred} first. Returns it, or {@link #NO_SLOT}. */
  public static int enter(int preferred) {
    int slots = limit;
    if (slots > MAX_SLOTS) {
      return NO_SLOT;
    }
    if (!ROOM.isReserved()) {
      int slot = preferred >= 0 && preferred < slots && claim(preferred) ? preferred : claimAny();
      if (slot != NO_SLOT) {
        return slot;
      }
    }
    return ROOM.enter() ? ENTRANCE.claimed.get()[0] : NO_SLOT;
  }

  public static void exit(int slot) {
    SLOTS.setRelease(indexOf(slot), 0);
    ROOM.wakeHead();
  }

  private static int indexOf(int slot) {
    return (slot + 1) * STRIDE;
  }

  private static boolean claim(int slot) {
    return SLOTS.get(indexOf(slot)) == 0 && SLOTS.compareAndSet(indexOf(slot), 0, 1);
  }

  private static int claimAny() {
    for (int slot = 0; slot < Math.min(limit, MAX_SLOTS); slot++) {
      if (claim(slot)) {
        return slot;
      }
    }
    return NO_SLOT;
  }

  private static final class Entrance implements WaitingRoom.Door {
    @SuppressWarnings("ThreadLocalUsage") // There is one entrance.
    final ThreadLocal<int[]> claimed =
        new ThreadLocal<>() {
          @Override
          protected int[] initialValue() {
            return new int[1];
          }
        };

    @Override
    public boolean tryEnter() {
      int[] mine = claimed.get();
      mine[0] = claimAny();
      return mine[0] != NO_SLOT;
    }

    @Override
    public long passages() {
      return limit == 1 ? SequenceLock.holds() : 0;
    }

    @Override
    public boolean stopWaiting(long waitedNanos) {
      return waitedNanos >= LONGEST_WAIT_NANOS || limit > MAX_SLOTS;
    }
  }
}
