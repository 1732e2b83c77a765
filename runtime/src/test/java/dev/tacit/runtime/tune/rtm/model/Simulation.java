package dev.tacit.runtime.tune.rtm.model;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * A discrete-event simulation of hardware transactions. It shares no formula with the model.
 *
 * <p>Each core accesses actual lines through its own LRU cache, and the later of two conflicting
 * accesses wins. Taking the lock aborts every running attempt. A step takes between half and one
 * and a half times its mean, so that cores do not run in lockstep; an abort takes no time.
 */
final class Simulation {
  private enum Phase {
    OUTSIDE,
    WAITING,
    ACCESSING,
    COMMITTING,
    QUEUED,
    LOCKED
  }

  private final class Core {
    final int bit;
    final LruCache cache = new LruCache(workload.cache());
    final int[] held = new int[workload.length()];
    int heldCount;
    Phase phase = Phase.WAITING;
    int attemptsLeft = workload.budget();
    double startedAt;
    double nextEventAt;

    Core(int index) {
      bit = 1 << index;
    }

    void enter(Phase next, double meanTime) {
      phase = next;
      nextEventAt = now + meanTime * (0.5 + random.nextDouble());
    }
  }

  private static final double UNTIL_WOKEN = Double.POSITIVE_INFINITY;

  private final Workload workload;
  private final Timing timing;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Core[] cores;

  /** By line, a bit for each core. */
  private final int[] accessedBy;

  private final int[] writtenBy;

  /** The head holds the lock. */
  private final Queue<Core> lockQueue = new ArrayDeque<>();

  private double now;
  private long aborts;
  private long hardwareCommits;
  private long transactions;
  private long gaps;
  private double totalResponseTime;

  private Simulation(Workload workload) {
    this.workload = workload;
    timing = workload.timing();
    accessedBy = new int[Math.toIntExact(workload.granules())];
    writtenBy = new int[accessedBy.length];
    cores = new Core[workload.threads()];
    Arrays.setAll(cores, Core::new);
  }

  /** Measures until so many transactions have committed. */
  static Prediction run(Workload workload, int transactions) {
    Simulation simulation = new Simulation(workload);
    while (simulation.transactions < transactions) {
      simulation.step();
    }
    return new Prediction(
        (double) simulation.aborts / (simulation.aborts + simulation.hardwareCommits),
        (simulation.transactions + simulation.gaps) / simulation.now,
        simulation.totalResponseTime / simulation.transactions);
  }

  private void step() {
    Core core = cores[0];
    for (Core other : cores) {
      if (other.phase == Phase.WAITING && lockQueue.isEmpty()) {
        other.cache.begin(random);
        other.enter(Phase.ACCESSING, timing.begin() + timing.body() / workload.length());
      }
      if (other.nextEventAt < core.nextEventAt) {
        core = other;
      }
    }
    now = core.nextEventAt;
    switch (core.phase) {
      case ACCESSING -> access(core);
      case COMMITTING -> {
        hardwareCommits++;
        release(core);
        finishTransaction(core);
      }
      case LOCKED -> {
        lockQueue.remove();
        grantLock();
        finishTransaction(core);
      }
      case OUTSIDE -> {
        gaps++;
        startBlock(core);
      }
      case WAITING, QUEUED -> throw new AssertionError("every core is waiting");
    }
  }

  private void access(Core core) {
    int line;
    do {
      line = random.nextInt(accessedBy.length);
    } while ((accessedBy[line] & core.bit) != 0);
    boolean write = random.nextDouble() < workload.writeProbability();
    int victims = write ? accessedBy[line] : writtenBy[line];
    accessedBy[line] |= core.bit;
    writtenBy[line] |= write ? core.bit : 0;
    core.held[core.heldCount++] = line;
    if (!core.cache.access(line, write)) {
      victims |= core.bit;
    }
    if (core.heldCount == workload.length()) {
      core.enter(Phase.COMMITTING, timing.commit());
    } else {
      core.enter(Phase.ACCESSING, timing.body() / workload.length());
    }
    if (victims != 0) {
      abort(victims);
      if (!lockQueue.isEmpty()) {
        abort(~0);
        grantLock();
      }
    }
  }

  private void abort(int victims) {
    for (Core core : cores) {
      boolean running = core.phase == Phase.ACCESSING || core.phase == Phase.COMMITTING;
      if (running && (victims & core.bit) != 0) {
        aborts++;
        release(core);
        core.enter(--core.attemptsLeft > 0 ? Phase.WAITING : Phase.QUEUED, UNTIL_WOKEN);
        if (core.phase == Phase.QUEUED) {
          lockQueue.add(core);
        }
      }
    }
  }

  private void release(Core core) {
    while (core.heldCount > 0) {
      int line = core.held[--core.heldCount];
      accessedBy[line] &= ~core.bit;
      writtenBy[line] &= ~core.bit;
    }
  }

  private void grantLock() {
    if (!lockQueue.isEmpty()) {
      lockQueue
          .element()
          .enter(Phase.LOCKED, timing.lockAcquire() + timing.body() + timing.lockRelease());
    }
  }

  private void finishTransaction(Core core) {
    transactions++;
    totalResponseTime += now - core.startedAt;
    startBlock(core);
  }

  private void startBlock(Core core) {
    if (random.nextDouble() < workload.transactionProbability()) {
      core.startedAt = now;
      core.attemptsLeft = workload.budget();
      core.enter(Phase.WAITING, UNTIL_WOKEN);
    } else {
      core.enter(Phase.OUTSIDE, timing.gap());
    }
  }
}
