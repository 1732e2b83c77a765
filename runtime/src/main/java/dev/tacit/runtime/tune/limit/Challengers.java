package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;
import java.util.ArrayList;
import java.util.List;

/** Suggests the limits to try against the one in use, the most promising first. */
final class Challengers {
  /** The factor between neighbours: near a peak, throughput then differs by about 5%. */
  private static final double STEP = 1.4;

  /** The factor between the limits that are tried against running in place. */
  private static final int COARSE_STEP = 4;

  /** A shorter transaction is slowed by passing the gate, so it first tries an open one. */
  private static final double SHORT_NANOS = 2_000;

  /** The best limit according to the conflicts of the last trial that lost to running in place. */
  private int suggested = Policy.UNLIMITED;

  private boolean upward;
  private boolean inPlaceFirst;

  /** No neighbour hints at what running in place would give in a new phase. */
  void phaseChanged() {
    suggested = Policy.UNLIMITED;
    inPlaceFirst = true;
  }

  /** The next round first carries on in the direction that has just won. */
  void won(int winner, int loser) {
    upward = winner > loser;
    inPlaceFirst = false;
  }

  void lostToInPlace(Window lost) {
    suggested = coarseOptimum(lost);
  }

  List<Integer> against(Window now) {
    if (now.ceiling() == 1) {
      return List.of(1);
    }
    List<Integer> limits = new ArrayList<>();

    boolean allIsPromising = now.limit() > 1 || suggested >= now.ceiling();
    if (now.work().lengthNanos() < SHORT_NANOS && allIsPromising) {
      admitAll(limits, now);
    }

    if (now.limit() == 1) {
      // Contended cache lines cause no aborts, so limits below the suggested one count too.
      for (int lanes = Math.min(suggested, now.ceiling()); lanes >= 2; lanes /= COARSE_STEP) {
        offer(limits, lanes, now);
      }
      return limits;
    }
    if (inPlaceFirst) {
      limits.add(1);
    }
    int optimum = coarseOptimum(now);
    if (Math.max(optimum, now.lanes()) >= 2 * Math.min(optimum, now.lanes())) {
      offer(limits, optimum, now);
    }
    offer(limits, (int) Math.round(now.lanes() * (upward ? STEP : 1 / STEP)), now);
    offer(limits, (int) Math.round(now.lanes() * (upward ? 1 / STEP : STEP)), now);
    limits.add(1);
    // With no limit, a thread that loses its core inside a transaction keeps nobody else out.
    if (now.limit() == now.cores() && now.threads() > now.cores()) {
      limits.add(Policy.UNLIMITED);
    }
    return limits;
  }

  private static void admitAll(List<Integer> limits, Window now) {
    if (now.limit() < now.threads()) {
      limits.add(now.threads() > now.cores() ? Policy.UNLIMITED : now.cores());
    }
  }

  /** A limit that admits every present thread may as well admit those that arrive. */
  private static void offer(List<Integer> limits, int lanes, Window now) {
    int limit = lanes >= now.ceiling() ? now.cores() : lanes;
    if (Math.min(limit, now.threads()) != Math.min(now.limit(), now.threads())) {
      limits.add(limit);
    }
  }

  /** Rounded to a power of two, or noise would suggest a new limit each time. */
  private static int coarseOptimum(Window interval) {
    int optimum = ProbabilisticSearch.optimum(interval);
    return optimum == interval.ceiling()
        ? optimum
        : Math.max(2, Integer.highestOneBit((int) (optimum * STEP)));
  }
}
