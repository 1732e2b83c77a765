package dev.tacit.runtime.tune.rtm.model;

import java.util.HashMap;
import java.util.Map;

/** A workload's attempts, by how many run at once. Remembers each, as many states share it. */
final class Contention {
  private record Crowd(int running, int dangerous) {}

  private final Workload workload;
  private final AttemptModel model;
  private final Map<Crowd, AttemptOutcome> known = new HashMap<>();

  Contention(Workload workload) {
    this.workload = workload;
    CapacityCurve capacity = new SetOverflow(workload.cache()).curve(workload.writeProbability());
    model = new AttemptModel(workload.length(), workload.timing(), capacity::logSurvival);
  }

  /** An attempt that only conflicts and capacity abort. These drive the chain's transitions. */
  AttemptOutcome direct(int running) {
    return among(running, 0);
  }

  /**
   * The average attempt, with the aborts that the fall-back lock causes (section IV-F).
   *
   * @param dangerous how many of the running are on their last attempt
   */
  AttemptOutcome withCascades(int running, int dangerous) {
    if (dangerous == 0) {
      return direct(running);
    }
    // A dangerous transaction is no danger to itself.
    return among(running, dangerous)
        .mix(among(running, dangerous - 1), (double) dangerous / running);
  }

  private AttemptOutcome among(int running, int dangerous) {
    double cascadeRate = dangerous == 0 ? 0 : dangerous * direct(running).abortRate();
    return known.computeIfAbsent(
        new Crowd(running, dangerous), crowd -> model.attempt(conflictRate(running), cascadeRate));
  }

  private double conflictRate(int running) {
    return AttemptModel.conflictRate(
        running - 1,
        workload.length(),
        (double) workload.granules(),
        workload.writeProbability(),
        workload.timing());
  }
}
