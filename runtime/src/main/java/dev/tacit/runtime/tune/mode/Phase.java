package dev.tacit.runtime.tune.mode;

import dev.tacit.annotations.Mode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind of behaviour of a site, with the mode that has measured best in it. */
final class Phase {
  /** A rival must be this much cheaper. Less would follow noise; more would forgo real gains. */
  private static final double MARGIN = 0.05;

  /** Just under 2, so that a doubling of threads is a new phase. */
  private static final double DIFFERENT = 1.75;

  /** Small counts double by chance. */
  private static final double SLACK = 4;

  private final Features features;
  private final Decision<Mode> prediction;
  private final List<Mode> modes;
  private final Rest rest = new Rest();

  private Mode holder;
  private Mode running;
  private int nextRival;
  private String correction = "";
  private Measurement current = new Measurement();

  /** The holder's measurement while a rival is on trial. */
  private @Nullable Measurement baseline;

  Phase(Features features, Decision<Mode> prediction, List<Mode> modes) {
    this.features = features;
    this.prediction = prediction;
    this.modes = modes;
    this.holder = prediction.choice();
    this.running = holder;
  }

  boolean covers(Features other) {
    return alike(features.threads(), other.threads(), 0)
        && alike(features.size(), other.size(), SLACK)
        && alike(features.readSet(), other.readSet(), SLACK)
        && alike(features.writeSet(), other.writeSet(), SLACK);
  }

  Mode holder() {
    return holder;
  }

  Mode running() {
    return running;
  }

  String reason() {
    return prediction.reason() + correction;
  }

  void observe(double cost) {
    if (rest.absorbs(cost)) {
      return;
    }
    if (baseline != null && current.isHopeless(cost, baseline)) {
      rest.begin(baseline.median(), 4);
      endTrial();
      return;
    }
    if (!current.add(cost)) {
      return;
    }
    if (baseline == null) {
      baseline = current;
      current = new Measurement();
      running = pickRival();
    } else {
      judge(baseline, current);
      endTrial();
    }
  }

  void endTrial() {
    baseline = null;
    current = new Measurement();
    running = holder;
  }

  private Mode pickRival() {
    Mode rival;
    do {
      rival = modes.get(nextRival);
      nextRival = (nextRival + 1) % modes.size();
    } while (rival == holder);
    return rival;
  }

  private void judge(Measurement held, Measurement rival) {
    if (rival.beats(held, MARGIN)) {
      correction =
          running == prediction.choice()
              ? ""
              : "; but %s measured %s ns against %s ns for %s, so %1$s"
                  .formatted(
                      running, Math.round(rival.median()), Math.round(held.median()), holder);
      holder = running;
      rest.begin(rival.median(), 2);
    } else {
      // A trial of a far slower mode is dear, so it comes round less often.
      rest.begin(held.median(), rival.median() > 2 * held.median() ? 4 : 2);
    }
  }

  private static boolean alike(double a, double b, double slack) {
    return Math.max(a, b) <= DIFFERENT * Math.min(a, b) + slack;
  }
}
