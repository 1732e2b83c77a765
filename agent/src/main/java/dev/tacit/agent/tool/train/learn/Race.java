package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.measure.Features;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * One site at one thread count, timed in two modes or more.
 *
 * @param rows one for each mode. Only STM logs every read, so its row comes first if there is one.
 */
record Race(List<ProfileRow> rows) {
  String site() {
    return rows.get(0).site();
  }

  Features features() {
    return rows.get(0).features();
  }

  List<Mode> modes() {
    return rows.stream().map(ProfileRow::mode).toList();
  }

  Mode winner() {
    return fastest().mode();
  }

  /** The time of one of its modes over the winner's. */
  double slowdown(Mode mode) {
    return rows.get(modes().indexOf(mode)).nanosPerCommit() / fastest().nanosPerCommit();
  }

  private ProfileRow fastest() {
    return Collections.min(rows, Comparator.comparingDouble(ProfileRow::nanosPerCommit));
  }
}
