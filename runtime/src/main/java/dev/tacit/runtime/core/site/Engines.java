package dev.tacit.runtime.core.site;

import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.engine.inplace.InPlace;
import dev.tacit.runtime.core.engine.norec.Norec;
import dev.tacit.runtime.core.engine.optimistic.Optimistic;

/** Where engines are chosen. A new one needs a line in {@link #of}. */
public final class Engines {
  private Engines() {}

  /** The engine that runs a mode in software. */
  public static TxEngine of(SiteMode mode) {
    return switch (mode) {
      case SERIAL -> InPlace.ENGINE;
      case STM, HTM -> Norec.ENGINE;
      case AUTO, OPTIMISTIC -> Optimistic.ENGINE;
    };
  }

  /** For outside effects, and for a transaction that cannot do without the lock. */
  public static TxEngine inPlace() {
    return InPlace.ENGINE;
  }

  /** For what needs a read set: {@code retry()}, a probe, and a task that may be suspended. */
  public static TxEngine withReadLog() {
    return Norec.ENGINE;
  }
}
