package dev.tacit.runtime.tune;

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
 * Keeps the first samples, and starts the controller, which loads its classes on its own thread.
 */
final class Backlog implements Sampling.Sink, Runnable {
  private static final int CAPACITY = 4096;

  /** Leaves the cores to the application's first transactions, which are busy linking. */
  private static final long START_DELAY_NANOS = 20_000_000;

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

  @Override
  public void run() {
    LockSupport.parkNanos(START_DELAY_NANOS);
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
