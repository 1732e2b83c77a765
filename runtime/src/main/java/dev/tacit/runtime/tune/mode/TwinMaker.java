package dev.tacit.runtime.tune.mode;

import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.linkage.Linkage;
import dev.tacit.runtime.core.site.Engines;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.tune.experiment.Workers;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;

/**
 * Has a site's twins for another engine made on a thread of its own, while the old ones run. A
 * transaction that made them itself would stall, and with it all that wait for the lock.
 */
public final class TwinMaker {
  /** The twins are linked on first use anyway, so a tuner need not wait for ever. */
  private static final long LONGEST_WAIT_NANOS = 5_000_000_000L;

  private record Kind(TxEngine engine, Decoration decoration) {}

  private final Map<Site, Map<Kind, Order>> orders = new WeakHashMap<>();
  private final Executor worker = Workers.named("tacit-twins");

  /** Returns whether the twins of a mode are ready, and orders them if {@code wanted}. */
  public boolean isReady(Site site, SiteMode mode, boolean wanted) {
    return isReady(site, new Kind(Engines.of(mode), Decoration.NONE), wanted);
  }

  /** Returns whether the twins that count are ready, and orders them if not. */
  public boolean isReadyToProbe(Site site) {
    return isReady(site, new Kind(Engines.withReadLog(), Decoration.COUNTING), true);
  }

  private boolean isReady(Site site, Kind kind, boolean wanted) {
    Map<Kind, Order> ofSite = orders.computeIfAbsent(site, first -> new HashMap<>());
    Order order = ofSite.get(kind);
    if (order == null && wanted) {
      Order placed = new Order();
      ofSite.put(kind, placed);
      worker.execute(() -> make(site, kind, placed));
    }
    return order != null && (order.done || System.nanoTime() - order.placedAt > LONGEST_WAIT_NANOS);
  }

  private static void make(Site site, Kind kind, Order order) {
    try {
      Linkage.prepare(site, kind.engine, kind.decoration);
    } finally {
      order.done = true;
    }
  }

  private static final class Order {
    final long placedAt = System.nanoTime();
    volatile boolean done;
  }
}
