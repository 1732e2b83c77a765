package dev.tacit.runtime.tune.limit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Decides which limits to try against the one in use, in rounds, the most promising first. */
final class Challengers {
  /** The factor between neighbours: near a peak, throughput then differs by about 5%. */
  private static final double STEP = 1.4;

  /** The factor between the limits that are tried against running in place. */
  private static final int COARSE_STEP = 3;

  private final Deque<Integer> round = new ArrayDeque<>();
  private final List<Integer> tried = new ArrayList<>();

  /** The best limit according to the last conflicts seen. */
  private int suggested = Policy.UNLIMITED;

  private boolean upward;
  private boolean inPlaceFirst;

  /** Starts a new round, as the workload has changed. */
  void restart() {
    round.clear();
    suggested = Policy.UNLIMITED;
    inPlaceFirst = true;
  }

  /** Starts a new round, which first carries on in the direction that has just won. */
  void won(int winner, int loser) {
    round.clear();
    upward = winner > loser;
    inPlaceFirst = false;
  }

  /** Returns the limit to try against that of {@code now}, which needs a ceiling above 1. */
  int next(Window now) {
    if (round.isEmpty()) {
      tried.clear();
      if (now.limit() == 1) {
        planFromInPlace(now);
      } else {
        planFromSpeculation(now);
      }
    }
    return round.remove();
  }

  /**
   * Takes in an interval of speculation that lost to running in place. If its conflicts point to a
   * quite different limit, makes that the next and returns true.
   */
  boolean redirect(Window lost) {
    tried.add(lost.lanes());
    int optimum = Math.max(2, ProbabilisticSearch.optimum(lost));
    suggested = optimum;
    round.removeIf(
        limit -> Math.min(limit, lost.ceiling()) > STEP * optimum || isNear(limit, optimum));
    if (tried.stream().anyMatch(limit -> isNear(limit, optimum))) {
      return false;
    }
    round.addFirst(widen(optimum, lost));
    return true;
  }

  private void planFromInPlace(Window now) {
    // Contended cache lines cause no aborts, so the suggestion may be too high, and lower ones
    // count.
    for (int limit = Math.min(suggested, now.ceiling()); limit >= 2; limit /= COARSE_STEP) {
      round.add(widen(limit, now));
    }
  }

  private void planFromSpeculation(Window now) {
    if (inPlaceFirst) {
      // No neighbour hints at what running in place would give in a new phase.
      offer(1, now);
      inPlaceFirst = false;
    }
    int lanes = now.lanes();
    suggested = Math.max(2, ProbabilisticSearch.optimum(now));
    if (!isNear(suggested, lanes)) {
      offer(suggested, now);
    }
    int higher = (int) Math.round(lanes * STEP);
    int lower = (int) Math.round(lanes / STEP);
    offer(upward ? higher : lower, now);
    offer(upward ? lower : higher, now);
    offer(1, now);
    // With no limit, a thread that loses its core inside a transaction keeps nobody else out.
    if (now.limit() == now.cores() && now.threads() > now.cores()) {
      round.add(Policy.UNLIMITED);
    }
  }

  private void offer(int lanes, Window now) {
    int limit = widen(lanes, now);
    boolean differs = Math.min(limit, now.threads()) != Math.min(now.limit(), now.threads());
    if (differs && !round.contains(limit)) {
      round.add(limit);
    }
  }

  /** A limit that admits every present thread may as well admit those that arrive. */
  private static int widen(int lanes, Window now) {
    return lanes >= now.ceiling() ? now.cores() : lanes;
  }

  private static boolean isNear(int one, int other) {
    return Math.max(one, other) < STEP * Math.min(one, other);
  }
}
