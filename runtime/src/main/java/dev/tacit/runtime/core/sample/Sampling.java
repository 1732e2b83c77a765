package dev.tacit.runtime.core.sample;

import dev.tacit.runtime.core.site.Site;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What all threads' samplers share. Every race here is benign: it adds or loses a sample.
 *
 * <p>The fast path is blind, so a thread's next transaction is normally out of sight. In a survey
 * all fast paths are shut and a short run of transactions is sampled, which shows what follows
 * what.
 */
public final class Sampling {
  /** Carries samples to the controller. */
  public interface Sink {
    /** Takes a sample, and returns an unused one. It must not block. */
    Sample exchange(Sample full);
  }

  private static final int SURVEY_LENGTH = 32;
  private static final AtomicInteger THREADS = new AtomicInteger();

  static volatile @Nullable Sink sink;
  static volatile int window = 1;
  private static volatile boolean on = true;

  /** The number of the survey that is under way, or 0. */
  static volatile int survey;

  private static int surveyLeft;

  private Sampling() {}

  public static void sendTo(Sink newSink) {
    sink = newSink;
  }

  public static boolean isOn() {
    return on;
  }

  public static void turn(boolean wanted) {
    on = wanted;
  }

  /** Ends a window and its survey. Returns how many threads took the general path in it. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the controller calls it.
  public static int endWindow() {
    survey = 0;
    // The count first: a busy thread sees the new number at once, and would be counted twice.
    int threads = THREADS.getAndSet(0);
    window = Math.max(1, window + 1);
    return threads;
  }

  /** Starts a survey. Each site reopens its fast path when it finds the survey over. */
  public static void startSurvey(List<Site> sites) {
    surveyLeft = SURVEY_LENGTH;
    survey = window;
    for (Site site : sites) {
      site.shutFastPaths();
    }
  }

  static void countThread() {
    THREADS.incrementAndGet();
  }

  static void countSurveyed() {
    if (--surveyLeft <= 0) {
      survey = 0;
    }
  }
}
