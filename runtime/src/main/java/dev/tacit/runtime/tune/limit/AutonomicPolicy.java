package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.experiment.Rest;
import dev.tacit.runtime.tune.measure.Intervals;
import dev.tacit.runtime.tune.measure.Window;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Searches for the best limit, then keeps it while the commit ratio stays between those of the two
 * neighbouring limits. After Zhou et al., "Autonomic Parallelism Adaptation on Software
 * Transactional Memory"; it holds back transactions where they suspend threads.
 */
final class AutonomicPolicy implements Policy {
  /** A few windows, since the searches compare throughputs that differ by a tenth. */
  private static final long PROFILE_NANOS = 40_000_000;

  /** Widens the range, which is narrower than the noise when the limit is high. */
  private static final double MARGIN = 0.03;

  private static final long LONGEST_REST_NANOS = 3_200_000_000L;

  private final String name;
  private final Search search;
  private final Intervals intervals = new Intervals(PROFILE_NANOS);
  private final Arbiter arbiter;
  private final Rest rest = new Rest(LONGEST_REST_NANOS);
  private final NavigableMap<Integer, Window> measured = new TreeMap<>();

  /** The interval that began the current search, or null between searches. */
  private @Nullable Window origin;

  private boolean upward;
  private int limit;

  // No commit ratio lies in the first range, so the first interval starts a search upward.
  private double lowestRatio = -1;
  private double highestRatio = -1;
  private int searchedCeiling;

  AutonomicPolicy(String name, Search search, Arbiter arbiter) {
    this.name = name;
    this.search = search;
    this.arbiter = arbiter;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int initialLimit(int cores) {
    limit = search.initialLimit(cores);
    return limit;
  }

  @Override
  public int limit() {
    return limit;
  }

  @Override
  public int next(Window window) {
    if (limit == 0) {
      limit = search.initialLimit(window.cores());
    }
    Window interval = intervals.add(window, limit);
    if (interval == null) {
      return limit;
    }
    if (searchedCeiling == 0 && interval.isWarmingUp()) {
      // While the code is being compiled, every step of a search would look like a gain.
      return limit;
    }
    if (origin == null && needsSearch(interval)) {
      origin = interval;
      upward = !(interval.commitRatio() < lowestRatio);
      searchedCeiling = interval.ceiling();
      measured.put(interval.lanes(), interval);
      advance(interval);
    } else if (origin != null) {
      measured.put(limit, interval);
      advance(origin);
    }
    if (isExperimenting()) {
      arbiter.claim(this);
    } else {
      arbiter.release(this);
    }
    return limit;
  }

  @Override
  public boolean isExperimenting() {
    return origin != null;
  }

  private boolean needsSearch(Window interval) {
    double ratio = interval.commitRatio();
    boolean threadsArrived = limit == searchedCeiling && interval.ceiling() > limit;
    if (ratio < lowestRatio || ratio > highestRatio || threadsArrived) {
      rest.reset();
      return true;
    }
    // A ratio near 1 cannot rise out of its range, so only a search shows whether more would gain.
    rest.spend(interval.nanos());
    return ratio > 1 - MARGIN && limit < interval.ceiling() && rest.isOver();
  }

  private void advance(Window start) {
    limit = search.next(start, upward, measured, searchedCeiling);
    Window kept = measured.get(limit);
    if (kept == null) {
      return;
    }
    double own = ratio(kept);
    double fewer = ratio(measured.getOrDefault(limit - 1, kept));
    double more = ratio(measured.getOrDefault(limit + 1, kept));
    lowestRatio = Math.min(own, more) - MARGIN;
    highestRatio = Math.max(own, fewer) + MARGIN;
    measured.clear();
    origin = null;
    rest.begin(0);
  }

  private static double ratio(Window interval) {
    return interval.commits() == 0 ? 0 : interval.commitRatio();
  }
}
