package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sample.Sampling;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.misc.InnocuousThread;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the first samples, starts the controller, which loads its classes on its own thread, and
 * keeps it running.
 */
class Backlog implements Sampling.Sink, Runnable {
  private static final int CAPACITY = 4096;

  /** Leaves the cores to the first transactions, which are busy linking; or lets an error pass. */
  private static final long START_DELAY_NANOS = 20_000_000;

  /** Each try in a full heap costs the application a full collection. */
  private static final long NO_HEAP_NANOS = 500_000_000;

  private final Queue<Sample> samples = new ConcurrentLinkedQueue<>();
  private final AtomicInteger offered = new AtomicInteger();
  private volatile boolean started;

  @Override
  public Sample exchange(Sample full) {
    if (!started) {
      start();
    }
    if (offered.get() >= CAPACITY) {
      return full;
    }
    offered.incrementAndGet();
    samples.add(full);
    return new Sample();
  }

  @Nullable Sample poll() {
    return samples.poll();
  }

  /** Runs the controller again after any throwable: a full heap can cause nearly every kind. */
  @Override
  public void run() {
    Throwable failure = null;
    boolean warned = false;
    while (true) {
      // The handler calls nothing, since with a full heap even linking a call can throw.
      try {
        LockSupport.parkNanos(
            failure instanceof OutOfMemoryError ? NO_HEAP_NANOS : START_DELAY_NANOS);
        if (failure != null && !warned && !(failure instanceof VirtualMachineError)) {
          warned = true;
          Log.warn("The scheduler has skipped a decision", failure);
        }
        control();
        return;
      } catch (Throwable thrown) {
        failure = thrown;
      }
    }
  }

  void control() {
    Control.controller().run();
  }

  private synchronized void start() {
    if (!started) {
      StackRoom.forLinking();
      // An ordinary thread would inherit, and keep alive, its creator's class loaders.
      Thread thread = InnocuousThread.newSystemThread("tacit-controller", this);
      thread.setDaemon(true);
      thread.start();
      started = true;
    }
  }
}
