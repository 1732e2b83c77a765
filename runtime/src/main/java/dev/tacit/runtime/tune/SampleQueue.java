package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sample.Sampling;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jctools.queues.atomic.SpmcAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Full samples on their way to the controller, and empty ones on their way back. JCTools' other
 * queues use {@code sun.misc.Unsafe}, at which JDK 24 and later print a warning.
 */
final class SampleQueue implements Sampling.Sink {
  private static final int CAPACITY = 8192;

  private final MpscAtomicArrayQueue<Sample> full = new MpscAtomicArrayQueue<>(CAPACITY);
  private final SpmcAtomicArrayQueue<Sample> empty = new SpmcAtomicArrayQueue<>(CAPACITY);
  private volatile @Nullable Thread sleeper;

  @Override
  public Sample exchange(Sample sample) {
    if (!full.offer(sample)) {
      sample.clear();
      return sample;
    }
    // The offer's CAS comes before this load, and the sleeper's store before its look at the queue.
    LockSupport.unpark(sleeper);
    Sample spare = empty.relaxedPoll();
    return spare == null ? new Sample() : spare;
  }

  /** Hands over what is queued now. One thread at a time may call this. */
  void drain(Consumer<Sample> consumer) {
    for (int left = full.size(); left > 0; left--) {
      Sample sample = full.relaxedPoll();
      if (sample == null) {
        return;
      }
      consumer.accept(sample);
      sample.clear();
      empty.relaxedOffer(sample);
    }
  }

  /** Sleeps until a sample has been offered since {@link #offered()} returned {@code seen}. */
  void awaitSample(long seen) {
    sleeper = Thread.currentThread();
    while (offered() == seen) {
      Thread.interrupted();
      LockSupport.park(this);
    }
    sleeper = null;
  }

  long offered() {
    return full.currentProducerIndex();
  }
}
