package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.StateSample;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.Work;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * A discrete-event simulation of threads behind an admission gate. It shares no formula with the
 * policies: times are uniform rather than exponential, and aborts arise as under lazy validation,
 * when a commit dooms attempts that overlap it. Threads beyond the cores slow all down alike.
 *
 * <p>To stay fast it plays only the first few hundred attempts of a window, and scales the counts.
 */
final class SimulatedMachine {
  private static final int ATTEMPTS_PLAYED = 200;
  private static final int SAMPLE_ONE_IN = 256;

  /** What the general path costs. A gate that admits every thread is open, and needs none. */
  private static final double GATE_NANOS = 40;

  private final int cores;
  private final SplittableRandom random;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::progress));
  private final Queue<Worker> waiting = new ArrayDeque<>();
  private final List<Worker> running = new ArrayList<>();
  private final List<Played> played = new ArrayList<>();
  private Workload workload = Workload.TINY;
  private int threads;
  private int limit;
  private double now;

  /** The computing that each runnable thread has done; behind {@code now} if cores are shared. */
  private double progress;

  private record Event(double progress, Worker worker) {}

  private record Played(int running, boolean committed, double nanos, double between) {}

  private static final class Worker {
    boolean inside;
    boolean doomed;
    int runningAtStart;
    double since;
    double between;
  }

  SimulatedMachine(int cores, long seed) {
    this.cores = cores;
    this.random = new SplittableRandom(seed);
  }

  /** Plays one window, in which everything takes {@code slowdown} times as long as it should. */
  Window play(
      Workload newWorkload,
      int newThreads,
      int newLimit,
      long nanos,
      double slowdown,
      boolean cold) {
    if (!newWorkload.equals(workload) || newThreads != threads || newLimit != limit) {
      workload = newWorkload;
      threads = newThreads;
      limit = newLimit;
      startAfresh();
    }
    double start = now;
    playAttempts(ATTEMPTS_PLAYED + 2 * Math.min(limit, threads));
    return summarize(nanos, nanos / slowdown / (now - start), slowdown, cold);
  }

  /** The change-over is far shorter than a window, so it is played but not counted. */
  private void startAfresh() {
    events.clear();
    waiting.clear();
    running.clear();
    for (int i = 0; i < threads; i++) {
      leave(new Worker());
    }
    playAttempts(threads + 4 * Math.min(limit, threads));
  }

  private void playAttempts(int count) {
    played.clear();
    while (played.size() < count) {
      Event event = events.remove();
      double sharing = Math.max(1, (double) (threads - waiting.size()) / cores);
      now += (event.progress() - progress) * sharing;
      progress = event.progress();
      Worker worker = event.worker();
      if (worker.inside) {
        finishAttempt(worker);
      } else {
        worker.between = now - worker.since;
        worker.since = now;
        waiting.add(worker);
      }
      while (running.size() < limit && !waiting.isEmpty()) {
        admit(waiting.remove());
      }
    }
  }

  private void admit(Worker worker) {

    worker.inside = true;
    running.add(worker);
    startAttempt(worker);
  }

  private void startAttempt(Worker worker) {
    worker.doomed = false;
    worker.runningAtStart = running.size();
    int rivals = Math.min(running.size(), cores) - 1;
    double cost = limit == 1 ? 1 : workload.overhead() * (1 + workload.crowding() * rivals);
    compute(
        worker, cost * workload.inPlaceNanos() + (limit > 1 && limit < threads ? GATE_NANOS : 0));
  }

  private void finishAttempt(Worker worker) {
    played.add(
        new Played(worker.runningAtStart, !worker.doomed, now - worker.since, worker.between));
    if (worker.doomed) {
      startAttempt(worker);
      return;
    }
    running.remove(worker);
    boolean wrote = workload.writeShare() == 1 || random.nextDouble() < workload.writeShare();
    if (wrote && workload.conflict() > 0) {
      for (Worker rival : running) {
        rival.doomed = rival.doomed || random.nextDouble() < workload.conflict();
      }
    }
    leave(worker);
  }

  private void leave(Worker worker) {
    worker.inside = false;
    compute(worker, workload.betweenNanos());
  }

  private void compute(Worker worker, double meanNanos) {
    worker.since = now;
    events.add(new Event(progress + meanNanos * random.nextDouble(0.5, 1.5), worker));
  }

  private Window summarize(long nanos, double scale, double slowdown, boolean cold) {
    int commits = 0;
    int timedCommits = 0;
    double between = 0;
    double busy = 0;
    List<StateSample> samples = new ArrayList<>();
    for (Played attempt : played) {
      commits += attempt.committed() ? 1 : 0;
      busy += attempt.committed() ? attempt.nanos() * slowdown : 0;
      if (random.nextDouble() * SAMPLE_ONE_IN >= scale) {
        continue;
      }
      long length = Math.round(attempt.nanos() * slowdown);
      if (attempt.committed()) {
        samples.add(new StateSample(attempt.running(), 1, length, 0, 0));
        timedCommits++;
        between += attempt.between() * slowdown;

      } else {
        samples.add(new StateSample(attempt.running(), 0, 0, 1, length));
      }
    }
    return new Window(
        nanos,
        limit,
        cores,
        threads,
        roundAtRandom(commits * scale),
        roundAtRandom((played.size() - commits) * scale),
        samples,
        between / timedCommits,
        new Work(busy / commits, workload.writeShare(), busy * scale / nanos, cold));
  }

  private long roundAtRandom(double count) {
    return (long) (count + random.nextDouble());
  }
}
