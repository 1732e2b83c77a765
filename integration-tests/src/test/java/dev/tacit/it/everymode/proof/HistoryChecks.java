package dev.tacit.it.everymode.proof;

import static dev.tacit.it.Transactions.inThreads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.annotations.Atomic;
import dev.tacit.annotations.Mode;
import dev.tacit.annotations.Untracked;
import dev.tacit.it.Transactions.Undo;
import dev.tacit.it.everymode.proof.History.Attempt;
import dev.tacit.it.everymode.proof.History.Version;
import java.lang.management.ManagementFactory;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Guarantees 1 and 9: records every attempt of a concurrent run, and checks the history. */
class HistoryChecks {
  private static final int THREADS = 4;
  private static final int ROUNDS = Integer.getInteger("proof.rounds", 500);
  private static final int REGISTERS = 6;
  private static final int TOUCHED = 3;

  private final long[] registers = new long[REGISTERS];
  private final AtomicLong clock = new AtomicLong();
  private final AtomicLong effects = new AtomicLong();
  private final Set<Entry> conflicts = ConcurrentHashMap.newKeySet();
  private final Queue<Attempt> run = new ConcurrentLinkedQueue<>();

  private final Set<Entry> mustConflict =
      optionsForceOverlap()
          ? Set.of(Entry.SPECULATING, Entry.OPTIMISTIC, Entry.AS_CONFIGURED)
          : Set.of(Entry.SPECULATING, Entry.OPTIMISTIC);

  /** Bit {@code i} of {@code writes} says whether step {@code i} writes what it has read. */
  private record Plan(int first, int writes, int pauseAt, boolean effect, boolean fails) {}

  private enum Entry {
    ALONE,
    SPECULATING,
    OPTIMISTIC,
    AS_CONFIGURED
  }

  @Test
  void concurrentRunIsStrictlySerializableAndOpaque() {
    try (Warnings expected = new Warnings()) {
      inThreads(THREADS, this::work);
    }
    assertThat(History.serializabilityViolation(run)).isEmpty();
    assertThat(History.opacityViolation(run)).isEmpty();
    assertThat(conflicts).as("sites with conflicts").containsAll(mustConflict);
  }

  /** Under any other mode, a site may always run alone. */
  private static boolean optionsForceOverlap() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .anyMatch(argument -> argument.matches("-javaagent:.*\\bmode=(?!auto|serial).*"));
  }

  /**
   * The first rounds may pass before a site has its twins, so the history grows until it has
   * conflicts.
   */
  private boolean goesOn(int round) {
    return round < ROUNDS || (round < 40 * ROUNDS && !conflicts.containsAll(mustConflict));
  }

  private void work(int thread) {
    SplittableRandom random = new SplittableRandom(thread);
    for (int round = 0; goesOn(round); round++) {
      Plan plan =
          new Plan(
              random.nextInt(REGISTERS),
              random.nextBoolean() ? random.nextInt(1 << TOUCHED) : 0,
              random.nextInt(4 * TOUCHED),
              random.nextInt(40) == 0,
              random.nextInt(10) == 0);
      Entry entry =
          switch (random.nextInt(8)) {
            case 0 -> Entry.ALONE;
            case 1, 2 -> Entry.SPECULATING;
            case 3, 4 -> Entry.OPTIMISTIC;
            default -> Entry.AS_CONFIGURED;
          };
      Recorder recorder = new Recorder();
      try {
        switch (entry) {
          case ALONE -> alone(plan, recorder);
          case SPECULATING -> speculating(plan, recorder);
          case OPTIMISTIC -> optimistic(plan, recorder);
          case AS_CONFIGURED -> asConfigured(plan, recorder);
        }
        recorder.end(true);
      } catch (Undo e) {
        recorder.end(false);
      }
      // An effect restarts a transaction too, with no conflict.
      if (!plan.effect && recorder.sawValuesChange()) {
        conflicts.add(entry);
      }
    }
  }

  @Atomic(mode = Mode.SERIAL)
  void alone(Plan plan, Recorder recorder) {
    asConfigured(plan, recorder);
  }

  @Atomic(mode = Mode.STM)
  void speculating(Plan plan, Recorder recorder) {
    asConfigured(plan, recorder);
  }

  @Atomic(mode = Mode.OPTIMISTIC)
  void optimistic(Plan plan, Recorder recorder) {
    asConfigured(plan, recorder);
  }

  @Atomic
  void asConfigured(Plan plan, Recorder recorder) {
    recorder.begin();
    for (int step = 0; step < TOUCHED; step++) {
      int register = (plan.first + step) % REGISTERS;
      long value = registers[register];
      recorder.read(register, value);
      if ((plan.writes >> step & 1) != 0) {
        registers[register] = recorder.replace(register, value);
      }
      if (step == plan.pauseAt) {
        recorder.pause();
      }
    }
    if (plan.effect) {
      effects.incrementAndGet();
    }
    if (plan.fails) {
      throw new Undo();
    }
  }

  @Untracked
  private final class Recorder {
    private final Set<Version> read = new HashSet<>();
    private Attempt current = new Attempt(0);

    /** An attempt reads each register once, so a further version is one that a rerun found. */
    boolean sawValuesChange() {
      return read.size() > TOUCHED;
    }

    /** Unlike a yield, a sleep lets others commit however the threads share the cores. */
    void pause() {
      LockSupport.parkNanos(20_000);
    }

    void begin() {
      current = new Attempt(clock.incrementAndGet());
      run.add(current);
    }

    void read(int register, long value) {
      read.add(new Version(register, value));
      current.reads.add(new Version(register, value));
      current.end = clock.incrementAndGet();
    }

    long replace(int register, long old) {
      long value = clock.incrementAndGet();
      current.writes.put(new Version(register, old), new Version(register, value));
      return value;
    }

    void end(boolean committed) {
      current.committed = committed;
      current.end = clock.incrementAndGet();
    }
  }
}
