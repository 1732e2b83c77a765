package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Mean;
import dev.tacit.runtime.tune.measure.Window;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Measured over modelled throughput, by limit. It makes up for what the chain leaves out: threads
 * that share a core, contended cache lines, the gate, and the cost of timing itself.
 */
final class Corrections {
  /** A limit that disappointed gets another chance after this long. */
  private static final long LIFE_NANOS = 3_000_000_000L;

  private final TreeMap<Integer, Correction> byLimit = new TreeMap<>();
  private long elapsedNanos;

  void add(Window interval, double modelled) {
    elapsedNanos += interval.nanos();
    Correction correction = byLimit.computeIfAbsent(interval.lanes(), unseen -> new Correction());
    correction.add(interval.throughput(), modelled);
    correction.seenAt = elapsedNanos;
    byLimit.values().removeIf(old -> elapsedNanos - old.seenAt > LIFE_NANOS);
  }

  /** Returns the factor for a limit; one that was never tried takes its neighbours'. */
  double factor(int limit) {
    Map.Entry<Integer, Correction> below = byLimit.floorEntry(limit);
    Map.Entry<Integer, Correction> above = byLimit.ceilingEntry(limit);
    if (below == null) {
      return above == null ? 1 : above.getValue().factor;
    }
    double low = below.getValue().factor;
    if (above == null || below.getKey() == limit) {
      return low;
    }
    double along = (double) (limit - below.getKey()) / (above.getKey() - below.getKey());
    return low + along * (above.getValue().factor - low);
  }

  /**
   * One limit's factor. The chain rests on a few timed attempts, and the counts are exact but
   * noisy. So several guesses at the next throughput compete, and count by how well they have done
   * lately.
   */
  private static final class Correction {
    private static final int MEMORY = 16;
    private static final int GUESSES = 5;

    /** A guess that has erred a tenth more than the best counts about half as much. */
    private static final int SHARPNESS = 8;

    private final Mean ratio = new Mean(MEMORY);
    private final Mean brief = new Mean(1.5);
    private final Mean lasting = new Mean(MEMORY);
    private final Deque<Double> latest = new ArrayDeque<>();
    private final List<Mean> errors =
        Stream.generate(() -> new Mean(4 * MEMORY)).limit(GUESSES).toList();
    private double[] guesses = {};
    double factor = 1;
    long seenAt;

    void add(double measured, double modelled) {
      for (int i = 0; i < guesses.length; i++) {
        errors.get(i).add(Math.abs(guesses[i] - measured));
      }
      ratio.add(measured / modelled);
      brief.add(measured);
      lasting.add(measured);
      latest.add(measured);
      if (latest.size() > 3) {
        latest.remove();
      }
      // Collections and lost cores make brief dips, but hardly any brief peaks.
      double median = latest.stream().sorted().toList().get(latest.size() / 2);
      guesses =
          new double[] {
            modelled * ratio.orElse(1),
            measured,
            brief.value(),
            lasting.value(),
            Math.max(measured, median)
          };

      double least = errors.stream().mapToDouble(error -> error.orElse(0)).min().orElseThrow();
      Mean blend = new Mean();
      for (int i = 0; i < GUESSES; i++) {
        double error = errors.get(i).orElse(0);
        blend.add(guesses[i] / modelled, error == least ? 1 : Math.pow(least / error, SHARPNESS));
      }
      factor = blend.orElse(1);
    }
  }
}
