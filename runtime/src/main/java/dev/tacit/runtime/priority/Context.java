package dev.tacit.runtime.priority;

import static java.util.Objects.requireNonNull;

import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Preemptor;
import dev.tacit.runtime.priority.Task.Phase;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that carries one task at a time, from its start to its end. It runs only while it has
 * one of the workers, so suspending a task is parking its thread, with its stack and thread-locals.
 */
final class Context extends Preemptor implements Runnable {
  /**
   * A task keeps its worker this long after it got it. A switch there and back costs about as much,
   * so a short transaction is better left to finish.
   */
  private static final long GRACE_NANOS = 25_000;

  /** Reading the clock at every poll would slow the very transaction that should finish. */
  private static final int POLLS_PER_CLOCK_READ = 16;

  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(30);

  final Thread thread;

  /** Written by the dispatcher, and published by its store to {@link #hasWorker}. */
  @Nullable Task task;

  volatile boolean hasWorker;

  private final Dispatcher dispatcher;
  private final Transactions transactions;
  private long runningSince;
  private int polls;

  @SuppressWarnings("ThreadPriorityCheck") // It only undoes inheritance.
  Context(Dispatcher dispatcher, Transactions transactions, String name) {
    this.dispatcher = dispatcher;
    this.transactions = transactions;
    // Whichever thread happens to make a context must pass nothing of its own on to it.
    thread = new Thread(null, this, name, 0, false);
    thread.setDaemon(false);
    thread.setPriority(Thread.NORM_PRIORITY);
  }

  @Override
  public void run() {
    while (awaitTask()) {
      try {
        execute(task());
      } finally {
        dispatcher.finish(this);
      }
    }
  }

  @Override
  public boolean atSafePoint() {
    Task current = task();
    if (!current.isCancelled() && graceIsOver() && hasStackRoom() && dispatcher.preempt(current)) {
      awaitWorker();
    }
    return !current.isCancelled();
  }

  @Override
  public void beforeAttempt(boolean alone) {
    task().enter(alone ? Phase.ALONE : Phase.SPECULATING);
  }

  @Override
  public boolean isCancelled() {
    return task().isCancelled();
  }

  @Override
  public void beforeCommit() {
    task().enter(Phase.COMMITTING);
  }

  @Override
  public void beforeSleep() {
    task().fallAsleep();
    dispatcher.sleep(task());
  }

  @Override
  public void afterSleep() {
    dispatcher.wake(task());
    awaitWorker();
  }

  private void execute(Task current) {
    Object result = null;
    Throwable failure = null;
    startGrace();
    try {
      result = transactions.run(current.body, this);
    } catch (Throwable thrown) {
      failure = thrown;
    }
    current.end();
    Thread.interrupted();
    dispatcher.complete(current, result, failure);
  }

  private void startGrace() {
    runningSince = System.nanoTime();
    polls = 0;
  }

  private boolean graceIsOver() {
    return polls++ % POLLS_PER_CLOCK_READ == 0 && System.nanoTime() - runningSince >= GRACE_NANOS;
  }

  /** An overflow in the middle of a switch would lose the worker. */
  private static boolean hasStackRoom() {
    try {
      StackRoom.forLinking();
      return true;
    } catch (StackOverflowError tooDeep) {
      return false;
    }
  }

  /** Returns false when the thread should end. */
  private boolean awaitTask() {
    long idleSince = System.nanoTime();
    while (true) {
      // What a finished task or its callbacks left here must not reach the next task.
      Thread.interrupted();
      if (hasWorker) {
        return true;
      }
      boolean expired = System.nanoTime() - idleSince >= IDLE_NANOS;
      if (dispatcher.isTerminated() || (expired && dispatcher.retire(this))) {
        return false;
      }
      LockSupport.parkNanos(this, IDLE_NANOS);
    }
  }

  /** An interrupt belongs to the task: it is kept, and does not end the wait. */
  private void awaitWorker() {
    boolean interrupted = false;
    while (!hasWorker) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      thread.interrupt();
    }
    startGrace();
  }

  private Task task() {
    return requireNonNull(task);
  }
}
