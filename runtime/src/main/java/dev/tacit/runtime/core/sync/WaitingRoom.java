package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.StackRoom;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Where threads wait for a door that running threads may barge through.
 *
 * <p>Tiny transactions are bound by cache lines moving between cores, so they run fastest in bursts
 * on one core. A loser therefore looks at how fast the door turns. If fast, it sleeps out a turn;
 * if not, it spins, as the holder's transaction may end at any moment. Only the head of the queue
 * is ever awake. After one turn it reserves the door, which bounds every wait.
 */
public final class WaitingRoom {
  /** What the threads wait for. */
  public interface Door {
    /** Tries to pass, whether or not the door is reserved. */
    boolean tryEnter();

    /** A count that grows by one with each passage, or a constant if bursts gain nothing. */
    long passages();

    /** Called now and then by each waiter. May throw, or end the wait without a passage. */
    boolean stopWaiting(long waitedNanos);
  }

  /** What a thread does when it finds the door shut. The controller measures which is best. */
  public enum Style {
    /** Looks at how fast the door turns, then does one of the other two. */
    WATCH,
    /** Spins, even if others are queued. */
    SPIN,
    /** Sleeps out a turn. */
    SLEEP
  }

  /** How long others may barge past the head. Longer gives more throughput and longer waits. */
  private static final long TURN_NANOS = 700_000;

  /** A burst that is seen to go on gets a longer turn, since the next thread's cache is cold. */
  private static final long LONGEST_TURN_NANOS = 4_000_000;

  /** Longer turns share this time, which bounds the wait of the last in the queue. */
  private static final long ROUND_NANOS = 10_000_000;

  /** A door that is passed this often within a few looks, and shut at each, is in a burst. */
  private static final int BURST_PASSAGES = 6;

  private static final long LOOK_NANOS = 1_500;
  private static final int MAX_LOOKS = 4;

  /** About what a park and an unpark cost together. */
  private static final long SPIN_NANOS = 30_000;

  private static final long LONGEST_HEAD_NAP_NANOS = 50_000_000;
  private static final long FOLLOWER_NAP_NANOS = 500_000_000;
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final Door door;
  private final Queue<Thread> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger queued = new AtomicInteger();
  private volatile Style style = Style.WATCH;
  private volatile boolean reserved;
  private volatile @Nullable Thread sleeper;

  public WaitingRoom(Door door) {
    this.door = door;
  }

  public void setStyle(Style wanted) {
    if (style != wanted) {
      style = wanted;
    }
  }

  /** Tells a newcomer not to barge. */
  @ForceInline
  public boolean isReserved() {
    return reserved;
  }

  boolean wantsSpinning() {
    return style == Style.SPIN && CORES > 1 && !reserved;
  }

  public int waiting() {
    return queued.get();
  }

  /** Called after leaving through the door. */
  @ForceInline
  public void wakeHead() {
    if (sleeper != null) {
      wakeSleeper();
    }
  }

  /** Waits for a passage; false if the door ended the wait. An interrupt is kept for later. */
  public boolean enter() {
    StackRoom.forWaiting();
    if ((queued.get() == 0 || style == Style.SPIN) && !reserved && spin(false) == Spin.ENTERED) {
      return true;
    }
    Thread me = Thread.currentThread();
    boolean interrupted = Thread.interrupted();
    boolean head = false;
    queue.add(me);
    queued.incrementAndGet();
    try {
      long start = System.nanoTime();
      long headSince = start;
      Spin outcome = Spin.BUSY;
      while (true) {
        if (!head && queue.peek() == me) {
          head = true;
          headSince = System.nanoTime();
        }
        if (!head) {
          LockSupport.parkNanos(
              this, Math.min(FOLLOWER_NAP_NANOS, 10 * TURN_NANOS + System.nanoTime() - start));
        } else {
          outcome = tryAsHead(me, System.nanoTime() - headSince, outcome);
          if (outcome == Spin.ENTERED) {
            return true;
          }
        }
        interrupted |= Thread.interrupted();
        if (door.stopWaiting(System.nanoTime() - start)) {
          return false;
        }
      }
    } finally {
      if (head) {
        sleeper = null;
        reserved = false;
      }
      queue.remove(me);
      queued.decrementAndGet();
      LockSupport.unpark(queue.peek());
      if (interrupted) {
        me.interrupt();
      }
    }
  }

  private Spin tryAsHead(Thread me, long headNanos, Spin before) {
    long turn = TURN_NANOS;
    if (before == Spin.BURST && style == Style.WATCH) {
      turn = Math.max(turn, Math.min(LONGEST_TURN_NANOS, ROUND_NANOS / queued.get()));
    }
    if (headNanos >= turn) {
      reserved = true;
    }
    Spin outcome = spin(true);
    if (outcome == Spin.BURST) {
      LockSupport.parkNanos(this, Math.min(TURN_NANOS, turn - headNanos));
    } else if (outcome == Spin.BUSY) {
      sleeper = me;
      if (door.tryEnter()) {
        return Spin.ENTERED;
      }
      LockSupport.parkNanos(this, Math.min(TURN_NANOS + headNanos / 4, LONGEST_HEAD_NAP_NANOS));
      sleeper = null;
    }
    return outcome;
  }

  private Spin spin(boolean head) {
    if (style == Style.SLEEP && !reserved) {
      return Spin.BURST;
    }
    long start = System.nanoTime();
    long first = door.passages();
    long passed = 0;
    for (int look = 1; look <= MAX_LOOKS && style == Style.WATCH && !reserved; look++) {
      // Stay off the door's cache line while looking, or the burst would not show.
      while (System.nanoTime() - start < look * LOOK_NANOS) {
        Thread.onSpinWait();
      }
      long before = passed;
      passed = door.passages() - first;
      // A look that was descheduled sees many passages of even a slow door.
      if (passed >= BURST_PASSAGES
          && passed * MAX_LOOKS * LOOK_NANOS >= BURST_PASSAGES * (System.nanoTime() - start) / 2) {
        return Spin.BURST;
      }
      if (passed == before) {
        break;
      }
      // A door that is often found open has room for two threads to take turns.
      if ((head || !reserved) && door.tryEnter()) {
        return Spin.ENTERED;
      }
    }
    while (head || !reserved) {
      if (door.tryEnter()) {
        return Spin.ENTERED;
      }
      if (CORES == 1 || System.nanoTime() - start >= SPIN_NANOS) {
        break;
      }
      Thread.onSpinWait();
    }
    return Spin.BUSY;
  }

  @DontInline
  private void wakeSleeper() {
    Thread head = sleeper;
    sleeper = null;
    LockSupport.unpark(head);
  }

  private enum Spin {
    ENTERED,
    BURST,
    BUSY
  }
}
