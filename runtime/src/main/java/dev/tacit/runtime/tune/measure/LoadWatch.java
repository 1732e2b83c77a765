package dev.tacit.runtime.tune.measure;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Notices that the program has turned to another kind of work, by signs that no setting moves:
 * which site commits most, and how many transactions write. So it also works in the middle of a
 * trial.
 */
public final class LoadWatch {
  /** The busiest site has stopped once it has less than this share of the commits. */
  private static final double STOPPED_SHARE = 0.05;

  /** The share of writers has changed if it has by this factor, beyond what samples vary by. */
  private static final double WRITES_FACTOR = 3;

  private static final double WRITES_SLACK = 0.05;
  private static final int FEWEST_WINDOWS = 2;
  private static final int FEWEST_COMMITS = 16;

  /** Keeps a load that never settles from being on trial for ever. */
  private static final long SHORTEST_LOAD_NANOS = 400_000_000;

  private @Nullable SiteTrack busiest;
  private double writeShare = Double.NaN;
  private long ageNanos;

  // How long the windows have been unlike the load.
  private int windows;
  private long commits;

  /** Takes in a window, and returns whether a new load has begun. */
  public boolean isNewLoad(Window window, List<SiteTrack> active) {
    ageNanos += window.nanos();
    if (window.commits() == 0) {
      return false;
    }
    double writes = window.work().writeShare();
    boolean alike =
        busiest != null
            && busiest.recent().commits() >= STOPPED_SHARE * window.commits()
            && Math.max(writes, writeShare)
                <= WRITES_FACTOR * Math.min(writes, writeShare) + WRITES_SLACK;
    windows = alike ? 0 : windows + 1;
    commits = alike ? 0 : commits + window.commits();
    if (windows < FEWEST_WINDOWS
        || commits < FEWEST_COMMITS
        || (busiest != null && ageNanos < SHORTEST_LOAD_NANOS)) {
      return false;
    }
    busiest = Collections.max(active, Comparator.comparingLong(track -> track.recent().commits()));
    writeShare = writes;
    ageNanos = 0;
    windows = 0;
    commits = 0;
    return true;
  }
}
