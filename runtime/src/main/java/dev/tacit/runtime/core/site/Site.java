package dev.tacit.runtime.core.site;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.effect.Leftover;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.engine.TxOwner;
import dev.tacit.runtime.core.engine.optimistic.Optimistic;
import dev.tacit.runtime.core.engine.rtm.HardwareSite;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.Gate;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;

/** One atomic method: how it runs, and what it has done. It refers to no application class. */
public final class Site implements TxOwner {
  /** At least one in this many transactions takes the general path, also for housekeeping. */
  private static final int LONGEST_INTERVAL = 16_384;

  /** After this many samples in one window the interval grows, without the controller's help. */
  private static final int SAMPLE_QUOTA = 64;

  private static final int CONFLICT_QUOTA = 8;

  /** After this many irrevocable commits in a row, speculating first is a waste. */
  private static final int EFFECT_STREAK = 4;

  /** A cause is traced to its line again after this many effects, since that walks the stack. */
  private static final int CAUSE_REFRESH = 1024;

  /** A site's first effects are all traced, since one kind of effect may come from many lines. */
  private static final int EXACT_CAUSES = 64;

  private final String name;
  private final SiteMode mode;
  private final Set<String> noRollbackFor;
  private final boolean listed;

  /** The fast path is open when {@link #serialCommits} has any of these bits; never, if 0. */
  private int inPlaceMask;

  /** The same for the optimistic fast path, and a thread's dice. */
  private int optimisticMask;

  // Written only by the holder of the sequence lock, whose release publishes them.
  private long serialCommits;
  long irrevocableCommits;
  private long effectStreakEnd;
  private int effectStreak;

  private final SeatedCounter speculativeCommits = new SeatedCounter();
  @Stable public final SeatedCounter optimisticCommits = new SeatedCounter();

  /** Iterations of loops that committed under the lock, beyond the one that each hold counts. */
  public final LongAdder batchedSerialCommits = new LongAdder();

  public final LongAdder aborts = new LongAdder();
  public final LongAdder rollbacks = new LongAdder();

  /** Commits in hardware, counted by the RTM path. */
  public final LongAdder htmCommits = new LongAdder();

  /** Null on a host without RTM. */
  @Stable
  public final @Nullable HardwareSite htm = Elision.ON ? new HardwareSite(this, htmCommits) : null;

  // Hints, read and written without order. A stale one costs a sample, or a slower transaction.
  private int sampleMask;
  private int samplesLeft = SAMPLE_QUOTA;
  private int conflictsLeft = CONFLICT_QUOTA;
  private boolean traceWanted = true;
  private boolean sampleWanted;
  private boolean probeWanted;
  private int iterationsPerTransaction = 1;
  private long loopIterations;

  /** What the controller has this site run in, and what it has chosen. AUTO until it knows. */
  private volatile SiteMode steered = SiteMode.AUTO;

  private volatile SiteMode chosen = SiteMode.AUTO;
  private volatile String choiceReason = "not yet measured";
  private volatile TxEngine planned = Engines.inPlace();
  private volatile @Nullable Cause cause;
  private int effectsSinceTrace;
  private int traces;
  private volatile Leftover worstReported = Leftover.NOTHING;

  Site(String name, SiteMode mode, Set<String> noRollbackFor, boolean listed) {
    this.listed = listed;
    this.name = name;
    this.mode = mode;
    this.noRollbackFor = noRollbackFor;
  }

  @Override
  public String name() {
    return name;
  }

  /** The mode that the annotation or the option asks for. */
  public SiteMode mode() {
    return mode == SiteMode.AUTO ? Sites.defaultMode() : mode;
  }

  /** The engine that new transactions start on, unless hardware takes them. */
  public TxEngine engine() {
    return alwaysHasEffects() ? Engines.inPlace() : planned;
  }

  /** A site that asks to be optimistic overlaps at once, unless the user has chosen a scheduler. */
  public boolean skipsGate() {
    return mode() == SiteMode.OPTIMISTIC && !Sites.isSchedulerChosen();
  }

  /** Tells whether the next transaction runs in place and needs no sample. */
  @ForceInline
  public boolean isFastInPlace() {
    return (serialCommits & inPlaceMask) != 0;
  }

  /** Zero unless the next transaction runs optimistically, with no gate. */
  @ForceInline
  public int optimisticMask() {
    return optimisticMask;
  }

  /** Counts the commits of an engine that speculates, other than those that ran alone. */
  public SeatedCounter commitsOn(TxEngine engine) {
    return engine == Optimistic.ENGINE ? optimisticCommits : speculativeCommits;
  }

  /** Sends the next transaction down the general path, which opens the fast ones again. */
  public void shutFastPaths() {
    inPlaceMask = 0;
    optimisticMask = 0;
  }

  /** The mode that has been chosen and that this host can run: any but AUTO. */
  public SiteMode currentMode() {
    return resolve(chosen);
  }

  /** Like {@link #currentMode()}, but during a trial the mode that is being tried. */
  public SiteMode runningMode() {
    return resolve(steered);
  }

  /** Why {@link #currentMode()} is what it is, with the path through the trees. */
  public String modeReason() {
    SiteMode asked = mode();
    SiteMode choice = asked == SiteMode.AUTO ? chosen : asked;
    SiteMode current = currentMode();
    String reason =
        asked == SiteMode.AUTO
            ? choiceReason
            : (mode == SiteMode.AUTO ? "the mode option says " : "the annotation says ") + asked;
    if (choice == current) {
      return reason;
    } else if (choice == SiteMode.HTM && isTooLargeForHardware()) {
      return reason + "; it is too large for the cache, so " + current;
    } else if (current != SiteMode.SERIAL) {
      return reason + (choice == SiteMode.HTM ? "; no RTM here, so " : ", so ") + current;
    } else if (alwaysHasEffects()) {
      // Such a site is never probed, so it may have no choice to tell of.
      return (choice == SiteMode.AUTO ? "" : reason + "; ")
          + "it keeps having outside effects, so SERIAL";
    }
    return reason + "; the scheduler admits one transaction at a time, so SERIAL";
  }

  /** Sets the mode that new transactions run in, if this site's is {@code auto}. */
  public void steer(SiteMode running) {
    if (steered != running) {
      steered = running;
      plan();
    }
  }

  /** Sets the choice to show. */
  public void explain(SiteMode choice, String reason) {
    chosen = choice;
    choiceReason = reason;
  }

  /** Tells the controller that this site is the body of a loop, and how it is being cut up. */
  public void describeLoop(long iterations, int perTransaction) {
    loopIterations = iterations;
    iterationsPerTransaction = Math.max(1, perTransaction);
  }

  /** The iterations of the latest loop whose body this is, or 0. */
  public long loopIterations() {
    return loopIterations;
  }

  public int iterationsPerTransaction() {
    return iterationsPerTransaction;
  }

  /** False for Tacit's own transactions, which no metric shows. */
  public boolean isListed() {
    return listed;
  }

  /** Starts a window, in which about one in {@code interval} transactions is sampled. */
  public void sampleOneIn(long interval) {
    sampleMask = Integer.highestOneBit((int) Math.max(1, Math.min(interval, LONGEST_INTERVAL))) - 1;
    samplesLeft = SAMPLE_QUOTA;
    conflictsLeft = CONFLICT_QUOTA;
    traceWanted = true;
    openFastPath();
  }

  /** Has the next transaction sampled, even if it would have run in hardware. */
  public void requestSample() {
    sampleWanted = true;
    plan();
  }

  /**
   * Has one of the next transactions run as a probe, which counts its bytecodes, reads and writes.
   */
  public void requestProbe() {
    probeWanted = true;
    plan();
  }

  /** Returns whether this transaction is to be the probe that was asked for. */
  public boolean takeProbe() {
    if (!probeWanted) {
      return false;
    }
    probeWanted = false;
    plan();
    return true;
  }

  /** How many transactions one that has reached the general path stands for; 0 to skip it. */
  public int sampleWeight(int dice) {
    int mask = sampleMask;
    openFastPath();
    if (sampleWanted) {
      sampleWanted = false;
      plan();
      return 1;
    }
    if (((planned.speculates() ? dice : (int) serialCommits) & mask) != 0) {
      return 0;
    }
    if (--samplesLeft <= 0) {
      samplesLeft = SAMPLE_QUOTA / 2;
      sampleMask = (mask << 2 | 3) & (LONGEST_INTERVAL - 1);
    }
    return mask + 1;
  }

  public boolean takeConflictQuota() {
    return conflictsLeft > 0 && conflictsLeft-- > 0;
  }

  public boolean takeTraceQuota() {
    boolean wanted = traceWanted;
    if (wanted) {
      traceWanted = false;
    }
    return wanted;
  }

  /** Chooses the path of new transactions. The lock keeps a stale plan from being written last. */
  synchronized void plan() {
    SiteMode asked = mode();
    SiteMode wanted = asked == SiteMode.AUTO ? steered : asked;
    planned = Engines.of(asked == SiteMode.AUTO && Gate.limit() == 1 ? SiteMode.SERIAL : wanted);
    if (htm != null) {
      // The odd transaction that the controller wants to see runs in software.
      htm.want(wanted == SiteMode.HTM && !probeWanted && !sampleWanted && !Sites.effectsFail());
    }
    openFastPath();
  }

  private void openFastPath() {
    int mask = probeWanted || sampleWanted ? 0 : sampleMask;
    int inPlace = planned.speculates() ? 0 : mask;
    int optimistic =
        engine() == Optimistic.ENGINE && (Gate.limit() >= Gate.OPEN || skipsGate()) ? mask : 0;
    // The test keeps speculating threads from writing to a line that they share.
    if (inPlaceMask != inPlace || optimisticMask != optimistic) {
      inPlaceMask = inPlace;
      optimisticMask = optimistic;
    }
  }

  private SiteMode resolve(SiteMode choice) {
    boolean automatic = mode() == SiteMode.AUTO;
    SiteMode wanted = automatic ? choice : mode();
    if (wanted == SiteMode.SERIAL || alwaysHasEffects()) {
      return SiteMode.SERIAL;
    }
    if (wanted == SiteMode.HTM && Sites.isHardwareAvailable() && !isTooLargeForHardware()) {
      return SiteMode.HTM;
    }
    if (automatic && Gate.limit() == 1) {
      return SiteMode.SERIAL;
    }
    return Engines.of(wanted) == Optimistic.ENGINE ? SiteMode.OPTIMISTIC : SiteMode.STM;
  }

  private boolean isTooLargeForHardware() {
    return htm != null && !htm.fits();
  }

  private boolean alwaysHasEffects() {
    // A racy read: a stale answer costs one restart, or one transaction that ran alone.
    return effectStreak >= EFFECT_STREAK && effectStreakEnd == serialCommits;
  }

  public Counts counts() {
    long serial = serialCommits + batchedSerialCommits.sum();
    long hardware = htmCommits.sum();
    long optimistic = optimisticCommits.sum();
    return new Counts(
        serial + hardware + optimistic + speculativeCommits.sum(),
        aborts.sum(),
        rollbacks.sum(),
        irrevocableCommits,
        serial,
        hardware,
        optimistic);
  }

  /** The latest outside effect, with the application's line; empty if there has been none. */
  public String irrevocableCause() {
    Cause latest = cause;
    return latest == null ? "" : latest.described;
  }

  @Override
  public boolean rollsBackFor(Throwable thrown) {
    for (Class<?> type = thrown.getClass();
        type != null && !noRollbackFor.isEmpty();
        type = type.getSuperclass()) {
      if (noRollbackFor.contains(type.getName())) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String admitEffect(String effect) {
    Cause latest = cause;
    boolean forbidden = Sites.effectsFail();
    if (forbidden
        || latest == null
        || traces < EXACT_CAUSES
        || !latest.effect.equals(effect)
        || ++effectsSinceTrace >= CAUSE_REFRESH) {
      effectsSinceTrace = 0;
      traces = Math.min(traces + 1, EXACT_CAUSES);
      latest = new Cause(effect, StackTraces.describeCallOut(effect));
      cause = latest;
    }
    if (forbidden) {
      throw Errors.of(
          name + " reached an outside effect, and effects=fail forbids it: " + latest.described);
    }
    return latest.described;
  }

  /** Counts a commit that has had the lock from its start. Call with the lock still held. */
  @ForceInline
  public void countSerial() {
    serialCommits++;
  }

  /** Counts an irrevocable commit, after {@link #countSerial}. */
  public void countIrrevocable() {
    irrevocableCommits++;
    effectStreak =
        effectStreakEnd == serialCommits - 1 ? Math.min(effectStreak + 1, EFFECT_STREAK) : 1;
    effectStreakEnd = serialCommits;
    if (effectStreak == EFFECT_STREAK) {
      optimisticMask = 0;
    }
  }

  /** Warns the first time that a rollback leaves something behind. Call with no lock held. */
  public void report(Leftover leftover) {
    if (leftover.compareTo(worstReported) > 0) {
      worstReported = leftover;
      Log.warn("A rollback of " + name + describe(leftover));
    }
  }

  private String describe(Leftover leftover) {
    if (leftover == Leftover.BEFORE_INITIALISER) {
      return " could not undo its writes to objects that a class initialiser then wrote too."
          + " Use such a class once before the transaction.";
    }
    return " could not undo an outside effect: "
        + irrevocableCause()
        + (leftover == Leftover.EARLIER_WRITES
            ? ". Earlier writes to the objects that it wrote stay too"
            : "")
        + ". Consider Tacit.afterCommit.";
  }

  private record Cause(String effect, String described) {}
}
