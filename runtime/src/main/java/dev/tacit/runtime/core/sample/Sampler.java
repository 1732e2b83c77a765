package dev.tacit.runtime.core.sample;

import dev.tacit.runtime.core.call.Batch;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.BytecodeCounter;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.norec.NorecTx;
import dev.tacit.runtime.core.engine.norec.ReadTrace;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.sync.Gate;
import org.jspecify.annotations.Nullable;

/** Decides which of one thread's transactions on the general path to measure, and measures them. */
public final class Sampler {
  private @Nullable Sample spare;

  /** The sample of the running transaction, if it has one. */
  private @Nullable Sample sample;

  /** The read that caused a conflict, while the following attempts look for its line. */
  private @Nullable ReadTrace trace;

  /** The loop that this thread is running, if any. */
  public @Nullable Batch batch;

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

  /** Called when an attempt has the lock or its slot. */
  public void admitted(Sample.Path path) {
    Sample taken = sample;
    if (taken != null) {
      taken.path = path;
      taken.running = path == Sample.Path.SPECULATIVE ? Math.max(1, Gate.occupied()) : 1;
      taken.waitNanos += lap();
    }
  }

  /** Called before an in-place commit, which empties the log. */
  public void committing(InPlaceTx tx) {
    Sample taken = sample;
    if (taken != null) {
      taken.writeSet = tx.writeCount();
      taken.path = tx.isIrrevocable() ? Sample.Path.IRREVOCABLE : Sample.Path.IN_PLACE;
    }
  }

  /** Called before a speculative commit, while a probe still holds the lock. */
  public void committing(NorecTx tx) {
    Sample taken = sample;
    if (taken != null) {
      taken.readSet = tx.readCount();
      taken.writeSet = tx.writeCount();
      taken.bytecodes =
          taken.path == Sample.Path.PROBE ? BytecodeCounter.bytecodes() : Sample.UNKNOWN;
    }
  }

  /** Called when an attempt has had a conflict, before its logs are cleared. */
  public void conflicted(Site site, NorecTx tx) {
    if (sample == null && Sampling.isOn() && site.takeConflictQuota()) {
      open(site, 0);
    }
    Sample taken = sample;
    if (taken != null && (trace == null || trace.stack() == null)) {
      taken.conflict = tx.conflict();
      trace = trace != null || site.takeTraceQuota() ? tx.conflictingRead() : null;
    }
  }

  /** Called when a speculative attempt has begun. */
  public void speculating(NorecTx tx) {
    if (trace != null && trace.stack() == null) {
      tx.trace(trace);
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
      if (batch != null) {
        batch.describe(taken);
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
    int bits = dice;
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    dice = bits;
    return bits;
  }
}
