package dev.tacit.runtime.core.site;

import dev.tacit.runtime.core.sync.ThreadKinds;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;

/**
 * A count that many threads raise with no atomic instruction and no shared cache line. A platform
 * thread takes one of a few seats for its life, and has a cell of its own in every counter. Other
 * threads share an adder.
 */
public final class SeatedCounter {
  public static final int NO_SEAT = 0;

  private static final int SEATS =
      Math.min(256, Math.max(32, 2 * Runtime.getRuntime().availableProcessors()));

  /** Two cache lines, which the CPU fetches together. */
  private static final int STRIDE = 16;

  private static final AtomicReferenceArray<@Nullable WeakReference<Thread>> SITTERS =
      new AtomicReferenceArray<>(SEATS + 1);

  private final LongAdder standing = new LongAdder();

  /** Made on first use, as most sites never overlap. Its first stride is padding. */
  @Stable private long @Nullable [] cells;

  /** The current thread's seat, which it takes if one is free; otherwise {@link #NO_SEAT}. */
  public static int takeSeat() {
    Thread me = Thread.currentThread();
    int free = NO_SEAT;
    WeakReference<Thread> left = null;
    for (int seat = ThreadKinds.isVirtual(me) ? 0 : SEATS; seat > 0; seat--) {
      WeakReference<Thread> sitter = SITTERS.get(seat);
      Thread thread = sitter == null ? null : sitter.get();
      if (thread == me) {
        return seat;
      }
      // Seeing that a thread has ended orders its last count before ours.
      if (thread == null || !thread.isAlive()) {
        free = seat;
        left = sitter;
      }
    }
    return free != NO_SEAT && SITTERS.compareAndSet(free, left, new WeakReference<>(me))
        ? free
        : NO_SEAT;
  }

  @ForceInline
  public void add(int seat, long count) {
    long[] known = cells;
    if (seat != NO_SEAT && known != null) {
      known[seat * STRIDE] += count;
    } else {
      addStanding(seat, count);
    }
  }

  /** Exact for every call that the reader knows to have returned. */
  public long sum() {
    long sum = standing.sum();
    long[] known = cells;
    for (int seat = 1; known != null && seat <= SEATS; seat++) {
      sum += known[seat * STRIDE];
    }
    return sum;
  }

  @DontInline
  private void addStanding(int seat, long count) {
    standing.add(count);
    if (seat != NO_SEAT) {
      synchronized (this) {
        if (cells == null) {
          cells = new long[(SEATS + 2) * STRIDE];
        }
      }
    }
  }
}
