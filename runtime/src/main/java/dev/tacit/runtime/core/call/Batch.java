package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.engine.Restart;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.sample.Sampler;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * One call of a loop, and the iterations of it that the running transaction holds. The site's
 * compiled loop runs from {@link #next} and asks here, after each iteration, whether to go on.
 *
 * <p>In place, each iteration is a transaction of its own, and the batch only keeps the lock from
 * one to the next. While speculating, each iteration after the first is a nested scope. One that
 * does not simply return is undone, and those before it commit. So whatever needs a whole
 * transaction to itself (a wait, an outside effect, a class initialiser) happens to the first
 * iteration of a batch. An iteration that leaves something to do after the commit is the last.
 */
public final class Batch implements Sampler.Loop {
  /** A batch ends after about this long, should its iterations be slower than its plan knows. */
  private static final long LONGEST_NANOS = 2_000_000;

  /** The clock is read once in this many iterations, plus one. Those in place can be tiny. */
  private static final int IN_PLACE_CLOCK_MASK = 127;

  private static final int SPECULATIVE_CLOCK_MASK = 15;

  /** Logs larger than this are not kept for the next transaction, and pin much garbage. */
  private static final int LARGEST_FOOTPRINT = 16_384;

  private final Site site;

  /** The elements of a {@code forEach}. */
  public final @Nullable Object @Nullable [] items;

  /** Where the batch began. */
  private int first;

  /** The first iteration that is not committed. */
  public int next;

  /** The batch stops before this iteration, at the latest. */
  public int end;

  /** The iteration after the last that this attempt has run to its end. */
  public int reached;

  /** What iteration {@link #reached} threw. It counts only once the attempt has committed. */
  @Nullable Throwable failure;

  /** Set when the clock has cut a batch short. */
  boolean overdue;

  /** Whether the latest attempt with in-place twins had the lock: 1, or 0 in hardware. */
  private int locked;

  /** The engine of the latest speculative attempt; null if that ran alone. */
  private @Nullable TxEngine overlapped;

  private boolean clockStarted;
  private long clockStart;

  Batch(Site site, @Nullable Object @Nullable [] items, int from) {
    this.site = site;
    this.items = items;
    this.next = from;
  }

  /** Starts the next batch. */
  void plan(int size, int loopEnd) {
    first = next;
    reached = next;
    end = (int) Math.min((long) next + size, loopEnd);
  }

  /** Starts an attempt with in-place twins: under the lock, or in hardware. */
  @ForceInline
  public void beginInPlace() {
    failure = null;
    clockStarted = false;
    locked = SequenceLock.heldBit();
    if (Sites.isHardwareAvailable() && end - first > 1) {
      // Shows the JIT an empty log, as hardware has. A branch it never saw would be a trap there.
      InPlaceTx.TX.commitAndContinue();
    }
  }

  /** Starts an attempt with speculative twins. */
  @ForceInline
  public void beginSpeculating(SpeculativeTx tx) {
    failure = null;
    clockStarted = false;
    overlapped = tx.runsAlone() ? null : tx.engine;
  }

  /**
   * Commits the iteration before {@code index} and keeps the lock. Returns false if the batch ends
   * instead, and the runner commits.
   */
  @ForceInline
  public boolean continueInPlace(int index) {
    if (SequenceLock.isReserved()
        || (((end - index) & IN_PLACE_CLOCK_MASK) == 0 && !hasTime())
        || !InPlaceTx.TX.commitAndContinue()) {
      return false;
    }
    next = index;
    return true;
  }

  /** Tells whether iteration {@code index} may join those before it. */
  @ForceInline
  public boolean continueSpeculating(int index, SpeculativeTx tx) {
    return !tx.eventful
        && tx.unfinishedRollback == null
        && tx.footprint() < LARGEST_FOOTPRINT
        && !(tx.holdsLock() && SequenceLock.isReserved())
        && (((index - next) & SPECULATIVE_CLOCK_MASK) != 0 || hasTime());
  }

  /** Undoes an iteration that has thrown, and is not the first. False if all must restart. */
  public boolean drop(long scope, Throwable thrown, SpeculativeTx tx) {
    Restart.Reason reason = tx.restartReason();
    if (reason == Restart.Reason.CONFLICT || reason == Restart.Reason.STARVED) {
      return false;
    }
    // The memory may have run out only because the batch holds on to its garbage.
    boolean runsAgain = reason != null || thrown instanceof OutOfMemoryError;
    tx.dropIteration(scope, runsAgain);
    if (!runsAgain) {
      failure = thrown;
      return true;
    }
    // A restart drops all hooks, those of failed scopes too. Earlier iterations have left none.
    tx.swapHooks(null);
    if (reason != Restart.Reason.INITIALISE) {
      site.aborts.increment();
    }
    return true;
  }

  @Override
  public int iterationsOf(Site sampled) {
    return sampled == site ? Math.max(1, Math.max(reached, next + 1) - first) : 0;
  }

  /** Counts the iterations that have committed in place. The runner counts the batch's last. */
  void countInPlace() {
    if (next != first) {
      (locked != 0 ? site.batchedSerialCommits : site.htmCommits).add(next - first);
    }
  }

  /** Counts the iterations that a speculative commit held beyond its last, and moves on. */
  void committed() {
    int others = reached - next - 1;
    if (others > 0 && overlapped == null) {
      site.batchedSerialCommits.add(others);
    } else if (others > 0 && overlapped != null) {
      site.commitsOn(overlapped).add(ActiveCalls.current().seat, others);
    }
    next = reached;
    Throwable thrown = failure;
    if (thrown != null) {
      site.rollbacks.increment();
      OutermostCall.restoreFrames(thrown);
      throw Errors.rethrow(thrown);
    }
  }

  @DontInline
  private boolean hasTime() {
    long now = System.nanoTime();
    if (!clockStarted) {
      clockStarted = true;
      clockStart = now;
    }
    overdue = now - clockStart > LONGEST_NANOS;
    return !overdue;
  }
}
