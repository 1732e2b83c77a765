package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.optimistic.OptimisticTx;
import dev.tacit.runtime.core.engine.rtm.HardwareSite;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** The two ends of a transaction that needs no queueing, no sample and nothing at its end. */
final class FastPaths {
  /** After these the general path takes over, which counts conflicts and bounds them. */
  private static final int QUICK_RESTARTS = 2;

  private FastPaths() {}

  /** Starts an optimistic transaction. Returns the thread's call, or null. */
  @ForceInline
  static @Nullable OutermostCall beginOptimistically(Site site) {
    OutermostCall call = ActiveCalls.current();
    if (!call.isReadyForOptimism() || !call.sampler.skips(site.optimisticMask())) {
      return null;
    }
    OptimisticTx tx = call.optimistic();
    if (Elision.ON) {
      ActiveCalls.leaveHardwareIfNested();
      call.optimisticAttempt().enterPhase();
    }
    long snapshot = SequenceLock.trySnapshot();
    if (snapshot == SequenceLock.NONE) {
      snapshot = SequenceLock.outwaitForSnapshot();
      if (snapshot == SequenceLock.NONE) {
        call.optimisticAttempt().leavePhase();
        return null;
      }
    }
    if (tx.owner != site) {
      tx.owner = site;
    }
    tx.beginQuickly(snapshot);
    return call;
  }

  /** As {@link Call#commit}. */
  @ForceInline
  static boolean commitOptimistically(Site site, OutermostCall call) {
    OptimisticTx tx = call.optimistic();
    if (!tx.isQuiet()) {
      return call.adoptOptimistic(site).commit();
    }
    if (!tx.commit()) {
      return false;
    }
    try {
      site.optimisticCommits.add(call.seat, 1);
      tx.clearQuickly();
      if (Elision.ON) {
        call.optimisticAttempt().leavePhase();
      }
    } catch (VirtualMachineError e) {
      // The commit stands, so the caller must not see a throwable.
      call.abandoned = true;
    }
    return true;
  }

  /** Ends an optimistic attempt that has lost a conflict, if the fast path may simply try again. */
  @DontInline
  static boolean triesAgain(Site site, OutermostCall call, int earlierConflicts) {
    if (earlierConflicts >= QUICK_RESTARTS
        || call.isAdopted()
        || !call.optimistic().forgetIfSimplyLost()) {
      return false;
    }
    call.optimisticAttempt().leavePhase();
    site.aborts.increment();
    return true;
  }

  /** Starts a transaction in place or in hardware. Returns its ticket, or none. */
  @ForceInline
  static long beginInPlace(Site site) {
    HardwareSite hardware = Elision.ON ? site.htm : null;
    if (hardware != null && hardware.takesCall()) {
      return ActiveCalls.mustJoin() ? SequenceLock.NONE : hardware.begin();
    }
    if (!site.isFastInPlace() || ActiveCalls.mustJoin()) {
      return SequenceLock.NONE;
    }
    long ticket = SequenceLock.tryAcquire();
    if (ticket != SequenceLock.NONE && InPlaceTx.TX.owner != site) {
      InPlaceTx.TX.owner = site;
    }
    return ticket;
  }

  /** Comes first in the transaction, where an error is handled like one of its own. */
  @ForceInline
  static void enterInPlace() {
    // In hardware these shared stores would make all transactions conflict.
    if (!Elision.ON) {
      InPlaceTx.begin();
    }
  }

  @ForceInline
  static void commitInPlace(Site site, long ticket) {
    HardwareSite hardware = Elision.ON ? site.htm : null;
    if (hardware != null && hardware.commit(ticket)) {
      return;
    }
    if (InPlaceTx.TX.isQuiet()) {
      site.countSerial();
      InPlaceTx.TX.commitQuietly();
    } else {
      ActiveCalls.adopt(site, ticket).commit();
    }
  }
}
