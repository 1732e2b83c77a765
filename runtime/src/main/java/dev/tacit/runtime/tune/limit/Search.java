package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;
import java.util.NavigableMap;

/** How an {@link AutonomicPolicy} looks for the best limit. */
interface Search {
  int initialLimit(int cores);

  /**
   * Returns the limit to measure next or, to end the search, the measured limit to keep.
   *
   * @param origin the interval that began the search
   * @param upward whether a higher limit is the more likely to be better
   * @param measured the intervals of this search by limit, the origin included
   * @param ceiling the highest limit worth trying
   */
  int next(Window origin, boolean upward, NavigableMap<Integer, Window> measured, int ceiling);
}
