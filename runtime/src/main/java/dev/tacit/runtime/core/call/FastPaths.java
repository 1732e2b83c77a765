package dev.tacit.runtime.core.call;

import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.rtm.HardwareSite;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.SequenceLock;
import jdk.internal.vm.annotation.ForceInline;

/** The two ends of a transaction that needs no queueing, no sample and nothing at its end. */
final class FastPaths {
  private FastPaths() {}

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
