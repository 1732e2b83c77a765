package dev.tacit.runtime.core.sync;

import dev.tacit.runtime.core.diag.StackRoom;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.Contended;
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
 *
 * <p>The head may never run again: it may be a virtual thread whose carriers are all pinned by its
 * followers. So it says when it will next look, and a follower that finds it long overdue takes its
 * place. Who is head only shares out time, so all races over that are benign.
 */
@Contended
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

  /** Longer than an operating system keeps a thread that is ready from its core, as a rule. */
  private static final long OVERDUE_NANOS = 20_000_000;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final Door door;
  private final Queue<Waiter> queue = new ConcurrentLinkedQueue<>();
  private final AtomicReference<@Nullable Waiter> head = new AtomicReference<>();
  private final AtomicInteger queued = new AtomicInteger();
  private volatile Style style = Style.WATCH;
  private volatile boolean reserved;
  private volatile @Nullable Waiter sleeper;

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
    Waiter me = new Waiter();
    boolean interrupted = Thread.interrupted();
    queue.add(me);
    queued.incrementAndGet();
    try {
      long start = System.nanoTime();
      long headSince = start;
      Spin outcome = Spin.BUSY;
      while (true) {
        if (leads(me)) {
          outcome = tryAsHead(me, System.nanoTime() - headSince, outcome);
          if (outcome == Spin.ENTERED) {
            return true;
          }
        } else {
          LockSupport.parkNanos(
              this, Math.min(FOLLOWER_NAP_NANOS, 10 * TURN_NANOS + System.nanoTime() - start));
          headSince = System.nanoTime();
        }
        interrupted |= Thread.interrupted();
        if (door.stopWaiting(System.nanoTime() - start)) {
          return false;
        }
      }
    } finally {
      leave(me);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Tells whether the waiter is the head, which it becomes if nobody else does that job. */
  private boolean leads(Waiter me) {
    Waiter current = head.get();
    if (current == me) {
      return true;
    }
    long now = System.nanoTime();
    if (current != null && current.thread != null && now - current.due < OVERDUE_NANOS) {
      return false;
    }
    me.due = now;
    return head.compareAndSet(current, me);
  }

  private void leave(Waiter me) {
    me.thread = null;
    queue.remove(me);
    queued.decrementAndGet();
    if (head.get() != me) {
      return;
    }
    sleeper = null;
    reserved = false;
    // Before the look at the queue: a newcomer joins first, so it is seen or sees no head.
    head.compareAndSet(me, null);
    Waiter next = queue.peek();
    if (next != null) {
      next.due = System.nanoTime();
      if (head.compareAndSet(null, next)) {
        LockSupport.unpark(next.thread);
      }
    }
  }

  private void nap(Waiter me, long nanos) {
    me.due = System.nanoTime() + nanos;
    LockSupport.parkNanos(this, nanos);
  }

  private Spin tryAsHead(Waiter me, long headNanos, Spin before) {
    long turn = TURN_NANOS;
    if (before == Spin.BURST && style == Style.WATCH) {
      turn = Math.max(turn, Math.min(LONGEST_TURN_NANOS, ROUND_NANOS / queued.get()));
    }
    if (headNanos >= turn) {
      reserved = true;
    }
    Spin outcome = spin(true);
    if (outcome == Spin.BURST) {
      nap(me, Math.min(TURN_NANOS, turn - headNanos));
    } else if (outcome == Spin.BUSY) {
      sleeper = me;
      if (door.tryEnter()) {
        return Spin.ENTERED;
      }
      nap(me, Math.min(TURN_NANOS + headNanos / 4, LONGEST_HEAD_NAP_NANOS));
      sleeper = null;
    }
    return outcome;
  }

  private Spin spin(boolean isHead) {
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
      if ((isHead || !reserved) && door.tryEnter()) {
        return Spin.ENTERED;
      }
    }
    while (isHead || !reserved) {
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
    Waiter asleep = sleeper;
    sleeper = null;
    if (asleep != null) {
      LockSupport.unpark(asleep.thread);
    }
  }

  private static final class Waiter {
    /** Null once it has left. */
    volatile @Nullable Thread thread = Thread.currentThread();

    /** While it is the head: when it will next look at the door. */
    volatile long due;
  }

  private enum Spin {
    ENTERED,
    BURST,
    BUSY
  }
}
