package dev.tacit.runtime.core.sample;

import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.ReadTrace;
import dev.tacit.runtime.core.engine.SpeculativeTx;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.Gate;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** Decides which of one thread's transactions on the general path to measure, and measures them. */
@Contended
public final class Sampler {
  /** A loop whose iterations share transactions. */
  public interface Loop {
    /**
     * How many iterations the site's transaction that has just ended held; 0 if it is another's.
     */
    int iterationsOf(Site site);
  }

  // A linear congruential generator, of which only the high bits are good.
  private static final int DICE_FACTOR = 0x2C9277B5;
  private static final int DICE_SHIFT = 18;

  private @Nullable Sample spare;

  /** The sample of the running transaction, if it has one. */
  private @Nullable Sample sample;

  /** The read that caused a conflict, while the following attempts look for its line. */
  private @Nullable ReadTrace trace;

  /** The loop that this thread is running, if any. */
  public @Nullable Loop loop;

  private long startNanos;
  private long markNanos;
  private int window;
  private int dice = System.identityHashCode(this) | 1;

  // The last transaction, if a survey saw it.
  private int survey;
  private @Nullable Site previousSite;
  private long previousEndNanos;

  /** Called before the first attempt. */
  public void start(Site site, boolean probe) {
    if (window != Sampling.window) {
      window = Sampling.window;
      Sampling.countThread();
    }
    int surveyNow = Sampling.survey;
    boolean follows = surveyNow != 0 && surveyNow == survey;
    survey = 0;
    sample = null;
    int weight = surveyNow != 0 ? 1 : site.sampleWeight(roll());
    if ((weight == 0 && !probe) || !Sampling.isOn()) {
      return;
    }
    Sample taken = open(site, probe ? 0 : weight);
    if (surveyNow != 0) {
      Sampling.countSurveyed();
      survey = surveyNow;
    }
    if (follows && previousSite != null) {
      taken.previousSite = previousSite;
      taken.betweenNanos = Math.max(0, startNanos - previousEndNanos);
    }
    previousSite = null;
  }

  /**
   * Tells a fast path that the next transaction needs no sample, and counts it as seen. Otherwise
   * the same roll stays for {@link #start}.
   */
  @ForceInline
  public boolean skips(int mask) {
    int rolled = dice;
    if ((rolled >>> DICE_SHIFT & mask) == 0) {
      return false;
    }
    dice = rolled * DICE_FACTOR + 1;
    return true;
  }

  /** Called when an attempt has begun, with the lock or its slot. */
  public void admitted(Tx tx) {
    Sample taken = sample;
    if (taken == null) {
      return;
    }
    if (trace != null && trace.stack() == null && tx instanceof SpeculativeTx speculative) {
      speculative.trace(trace);
    }
    taken.path = pathOf(tx);
    taken.running = tx.runsAlone() ? 1 : Math.max(1, Gate.occupied());
    taken.waitNanos += lap();
  }

  /** Called before a commit, which empties the logs. */
  public void committing(Tx tx) {
    Sample taken = sample;
    if (taken != null) {
      taken.path = pathOf(tx);
      taken.readSet = tx.readCount();
      taken.writeSet = tx.writeCount();
      taken.bytecodes =
          tx instanceof SpeculativeTx speculative ? speculative.bytecodes : Sample.UNKNOWN;
    }
  }

  /** Called when an attempt has had a conflict, before its logs are cleared. */
  public void conflicted(Site site, SpeculativeTx tx) {
    if (sample == null && Sampling.isOn() && site.takeConflictQuota()) {
      open(site, 0);
    }
    Sample taken = sample;
    if (taken != null && (trace == null || trace.stack() == null)) {
      ReadTrace read = tx.conflictingRead();
      taken.conflict = read == null ? null : read.place();
      trace = read != null && (trace != null || site.takeTraceQuota()) ? read : null;
    }
  }

  /** Called between two attempts. */
  public void restarted(boolean byRetry) {
    Sample taken = sample;
    if (taken != null) {
      long nanos = lap();
      taken.readSet = Sample.UNKNOWN;
      taken.writeSet = Sample.UNKNOWN;
      if (byRetry) {
        taken.slept = true;
      } else if (taken.path != Sample.Path.PROBE) {
        taken.aborts++;
        taken.wastedNanos += nanos;
      }
    }
  }

  /** Called after the transaction, with no lock held. It never throws. */
  public void end(boolean committed) {
    Sample taken = sample;
    if (taken == null) {
      return;
    }
    sample = null;
    taken.conflictTrace = trace == null ? null : trace.stack();
    trace = null;
    Sampling.Sink sink = Sampling.sink;
    if (sink == null) {
      return;
    }
    try {
      taken.committed = committed;
      taken.runNanos = lap();
      taken.latencyNanos = markNanos - startNanos;
      Site site = taken.site();
      int iterations = loop == null ? 0 : loop.iterationsOf(site);
      if (iterations > 0) {
        taken.iterations = iterations;
        boolean inPlace =
            taken.path == Sample.Path.IN_PLACE || taken.path == Sample.Path.IRREVOCABLE;
        if (inPlace && taken.writeSet > 0) {
          // The log held the last iteration only.
          taken.writeSet *= iterations;
        }
      }
      // An overflow in the middle of the exchange would leave the queue stuck.
      StackRoom.forWaiting();
      spare = null;
      spare = sink.exchange(taken);
      if (survey != 0) {
        previousSite = site;
        previousEndNanos = System.nanoTime();
      }
    } catch (VirtualMachineError e) {
      survey = 0;
    }
  }

  /** Drops the sample of a transaction whose start or end was not seen. */
  public void forget() {
    trace = null;
    sample = null;
    survey = 0;
  }

  private static Sample.Path pathOf(Tx tx) {
    if (tx.decoration() == Decoration.COUNTING) {
      return Sample.Path.PROBE;
    }
    return switch (tx.engine.reads) {
      case LOCKED -> tx.isIrrevocable() ? Sample.Path.IRREVOCABLE : Sample.Path.IN_PLACE;
      case LOGGED -> Sample.Path.SPECULATIVE;
      case UNCHECKED -> Sample.Path.OPTIMISTIC;
    };
  }

  private Sample open(Site site, int weight) {
    Sample taken = spare;
    if (taken == null) {
      taken = new Sample();
      spare = taken;
    }
    taken.begin(site, weight);
    startNanos = System.nanoTime();
    markNanos = startNanos;
    sample = taken;
    return taken;
  }

  private long lap() {
    long before = markNanos;
    markNanos = System.nanoTime();
    return Math.max(0, markNanos - before);
  }

  /** A counter would miss a site that takes turns with another. */
  private int roll() {
    int rolled = dice;
    dice = rolled * DICE_FACTOR + 1;
    return rolled >>> DICE_SHIFT;
  }
}
