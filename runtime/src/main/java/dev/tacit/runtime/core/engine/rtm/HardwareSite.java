package dev.tacit.runtime.core.engine.rtm;

import dev.tacit.runtime.core.engine.TxOwner;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.Phases;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.core.sync.ThreadKinds;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;

/**
 * One site's use of hardware: whether it tries, how often it retries, and why it aborted. Where
 * {@link Elision} is on, the fast path in place asks here first.
 */
public final class HardwareSite {
  /** Attempts that a transaction may lose to conflicts, until the model has advised. */
  private static final int INITIAL_BUDGET = 4;

  /**
   * After this many transactions in a row have fallen back, the site rests until {@link #resume}.
   */
  private static final int FAILURES_BEFORE_REST = 16;

  /** The first may fail only because the JVM had something to do, which its rehearsal then does. */
  private static final int TRIES_AFTER_REST = 3;

  /**
   * Interpreted code calls natives, and so aborts with no cause. A site that fails in that way
   * spends its rests on rehearsals, up to this many, which is enough to get it compiled.
   */
  private static final int WARM_UP_CALLS = 100_000;

  /** Waiting for the lock costs no budget, but this many waits end in the queue for it. */
  private static final int MOST_WAITS = 64;

  private final TxOwner site;
  private final LongAdder commits;
  private volatile boolean wanted;
  private final AtomicLongArray aborts = new AtomicLongArray(AbortCause.values().length);

  private volatile boolean fits = true;
  private volatile int budget = INITIAL_BUDGET;

  // Racy: a lost update makes a rest come sooner or later. Commits write none of them twice.
  private volatile boolean resting;
  private int failures;

  private boolean seemsCold;
  private int warmUpCalls;

  public HardwareSite(TxOwner site, LongAdder commits) {
    this.site = site;
    this.commits = commits;
  }

  /** Says whether the site's plan is to try hardware first. */
  public void want(boolean tries) {
    wanted = tries;
  }

  /** Sets what the model says. */
  public void advise(boolean fitsInCache, int retryBudget) {
    fits = fitsInCache;
    budget = retryBudget;
  }

  /** Ends a rest. The controller does so in each window, since a few failed tries cost little. */
  public void resume() {
    if (resting) {
      resting = false;
    }
  }

  public boolean fits() {
    return fits;
  }

  public int budget() {
    return budget;
  }

  /** Hardware attempts that did not commit, with those refused in a software phase. */
  @SuppressWarnings("EnumOrdinal") // The array is sized from the same enum.
  public long aborts(AbortCause cause) {
    return aborts.get(cause.ordinal());
  }

  /** The same for every cause, by its name. */
  public Map<String, Long> aborts() {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (AbortCause cause : AbortCause.values()) {
      counts.put(cause.name(), aborts(cause));
    }
    return counts;
  }

  /** Tells whether this call is for {@link #begin}. */
  @ForceInline
  public boolean takesCall() {
    return wanted
        && Hardware.isEnabled()
        && fits
        && (!resting || (seemsCold && warmUpCalls < WARM_UP_CALLS))
        // A virtual thread that yielded would let others run inside its transaction.
        && !ThreadKinds.isVirtual(Thread.currentThread());
  }

  /**
   * Commits a hardware transaction. False if the ticket is the lock's, and software must commit.
   */
  @ForceInline
  public boolean commit(long ticket) {
    try {
      if (Hardware.issued(ticket) && Hardware.commit(ticket)) {
        noteCommit();
        return true;
      }
      return false;
    } catch (VirtualMachineError e) {
      // Inside hardware either error would have aborted, so this one came after the commit.
      if ((ticket & 1) == 0) {
        return true;
      }
      throw e;
    }
  }

  /** Starts a hardware transaction, or else a rehearsal. Returns 0 inside another transaction. */
  @DontInline
  public long begin() {
    if (SequenceLock.isHeldByCurrentThread()) {
      return 0;
    }
    int attempts = budget;
    if (resting) {
      attempts = 0;
      warmUpCalls++;
    }
    int waits = MOST_WAITS;
    while (true) {
      long ticket = attempts > 0 && waits > 0 ? nextTicket() : lock();
      int status;
      try {
        status = Hardware.open(ticket);
      } catch (VirtualMachineError e) {
        if ((ticket & 1) != 0) {
          SequenceLock.LOCK.holder = SequenceLock.ABANDONED;
        }
        throw e;
      }
      if (status == Rtm.STARTED) {
        return ticket;
      }
      AbortCause cause =
          AbortCause.of(status, SequenceLock.now() != ticket, Phases.speculators() != 0);
      count(cause);
      if (cause == AbortCause.LOCK || cause == AbortCause.PHASE) {
        waits--;
      } else {
        attempts = AbortCause.mayRetry(status) ? attempts - 1 : 0;
        if (attempts == 0) {
          noteFailure(cause);
        }
      }
    }
  }

  @DontInline
  private long nextTicket() {
    if (Phases.admitHardware()) {
      return SequenceLock.awaitSnapshot();
    }
    count(AbortCause.PHASE);
    return lock();
  }

  @DontInline
  private long lock() {
    // Untracked code may have called from inside a hardware transaction.
    Hardware.leave();
    long ticket = SequenceLock.acquire();
    // No call from here on: one that overflowed the stack would leave the lock held.
    Hardware.rehearsed = ticket;
    InPlaceTx.TX.owner = site;
    return ticket;
  }

  @SuppressWarnings("EnumOrdinal") // The array is sized from the same enum.
  private void count(AbortCause cause) {
    aborts.getAndIncrement(cause.ordinal());
  }

  @ForceInline
  private void noteCommit() {
    commits.increment();
    if (failures != 0) {
      failures = 0;
      warmUpCalls = 0;
    }
  }

  private void noteFailure(AbortCause cause) {
    if (++failures >= FAILURES_BEFORE_REST) {
      failures = FAILURES_BEFORE_REST - TRIES_AFTER_REST;
      seemsCold = cause == AbortCause.OTHER;

      resting = true;
    }
  }
}
