package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sample.Sampling;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.tune.limit.Policy;
import dev.tacit.runtime.tune.limit.Window;
import dev.tacit.runtime.tune.mode.Features;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loop of the controller's thread. Its monitor guards all state, and the calls of listeners.
 */
final class Controller {
  static final long WINDOW_NANOS = 20_000_000;

  /** After so many windows without a transaction, the thread sleeps until there is one. */
  private static final int IDLE_WINDOWS = 5;

  private static final int WINDOWS_BETWEEN_SURVEYS = 2;

  /** One window may miss a thread, so a lower count must last this long to be believed. */
  private static final int THREAD_MEMORY = 8;

  private final int cores = Runtime.getRuntime().availableProcessors();
  private final Backlog backlog;
  private final SampleQueue queue = new SampleQueue();
  private final Map<Site, SiteTrack> tracks = new HashMap<>();
  private final Map<Site, Features> features = new ConcurrentHashMap<>();
  private final Map<Site, SiteMode> modes = new HashMap<>();
  private final WindowTally tally = new WindowTally();
  private final Probes probes = new Probes();
  private final ModeDirector director = new ModeDirector();
  private final WaitTuner tuner = new WaitTuner();
  private final int[] threadCounts = new int[THREAD_MEMORY];

  private long windows;
  private long windowStart = System.nanoTime();
  private int windowLimit = Gate.limit();

  /** The policy at the window's start; null after a sleep, which spoils the window. */
  private @Nullable Policy windowPolicy;

  Controller(Backlog backlog) {
    this.backlog = backlog;
  }

  void run() {
    Sampling.sendTo(queue);
    int idle = 0;
    boolean warned = false;
    while (true) {
      try {
        long offered = queue.offered();
        idle = endWindow() ? 0 : idle + 1;
        if (idle >= IDLE_WINDOWS || !Sampling.isOn()) {
          sleep(offered);
          idle = 0;
        }
      } catch (RuntimeException | VirtualMachineError e) {
        // Transactions need no controller, and memory may be short only for a moment.
        if (!warned && e instanceof RuntimeException) {
          warned = true;
          Log.warn("The scheduler has skipped a decision", e);
        }
      }
      waitOutWindow();
    }
  }

  /** A park may end early, as after a wake-up that came twice, and a short window misleads. */
  private void waitOutWindow() {
    long end = System.nanoTime() + WINDOW_NANOS;
    for (long left = WINDOW_NANOS; left > 0; left = end - System.nanoTime()) {
      Thread.interrupted();
      LockSupport.parkNanos(this, left);
    }
  }

  synchronized void flush() {
    for (Sample early = backlog.poll(); early != null; early = backlog.poll()) {
      take(early);
    }
    queue.drain(this::take);
  }

  @Nullable Features features(Site site) {
    return features.get(site);
  }

  private void sleep(long offered) {
    boolean wasOn = Sampling.isOn();
    Scheduler.INSTANCE.idle();
    Sites.all().forEach(Site::requestSample);
    Sampling.endWindow();
    queue.awaitSample(offered);
    synchronized (this) {
      // While sampling is off transactions go on, so the next window is as long as the sleep.
      windowStart = wasOn ? System.nanoTime() : windowStart;
      windowPolicy = null;
    }
  }

  private void take(Sample sample) {
    Site site = sample.site();
    if (!site.isListed()) {
      return;
    }
    SiteTrack track = tracks.computeIfAbsent(site, SiteTrack::new);
    track.add(sample);
    SiteTrack previous = tracks.get(sample.previousSite());
    if (previous != null) {
      previous.followedBy(track, sample.betweenNanos());
    }
    if (sample.path() == Sample.Path.PROBE) {
      probes.charge(sample, track);
    }
    tally.add(sample);
    tell(SampleListener::sampled, sample);
  }

  /** Returns whether anything ran. */
  synchronized boolean endWindow() {
    List<Site> sites = Sites.all();
    List<SiteTrack> active = new ArrayList<>();
    long now = System.nanoTime();
    for (Site site : sites) {
      SiteTrack track = tracks.computeIfAbsent(site, SiteTrack::new);
      if (track.endWindow()) {
        active.add(track);
      }
    }
    long nanos = Math.max(1, now - windowStart);
    windowStart = now;
    // A transaction that outlasts a window starts in an earlier one, and is seen only here.
    boolean busy = !active.isEmpty() || SequenceLock.isHeld();
    int inFlight = Scheduler.INSTANCE.getWaiting() + Math.max(Gate.occupied(), busy ? 1 : 0);
    int seen = Math.max(Sampling.endWindow(), inFlight);
    int threads = seen == 0 ? 0 : Math.max(seen, threadCounts[(int) (windows % THREAD_MEMORY)]);
    threadCounts[(int) (++windows % THREAD_MEMORY)] = seen;
    flush();
    active.forEach(SiteTrack::endSamples);
    dropUnloaded(sites);
    Window window = tally.take(nanos, windowLimit, cores, threads, active);
    if (seen > 0) {
      decide(window, active);
      probes.request(active, windows, nanos);
    }
    windowPolicy = Scheduler.INSTANCE.policy();
    windowLimit = Gate.limit();
    if (seen > 0 && windows % WINDOWS_BETWEEN_SURVEYS == 0) {
      Sampling.startSurvey(sites);
    }
    return seen > 0;
  }

  private void decide(Window window, List<SiteTrack> active) {
    int threads = 1;
    for (int count : threadCounts) {
      threads = Math.max(threads, count);
    }
    for (SiteTrack track : active) {
      SiteWindow report = track.report(window.nanos(), threads);
      features.put(track.site, report.features());
      if (report.counts().commits() > 0) {
        tell(SampleListener::siteWindow, report);
      }
    }
    Policy policy = Scheduler.INSTANCE.policy();
    boolean whole = policy == windowPolicy;
    boolean tuning = tuner.hasTrial();
    boolean choosing = director.hasTrial();
    SchedulerWindow decision = Scheduler.INSTANCE.decide(window, whole && !tuning && !choosing);
    boolean calm = whole && decision.nextLimit() == window.limit() && !policy.isExperimenting();
    director.observe(active, threads, window, calm && !tuning, !policy.isFixed());
    double busy = active.stream().mapToDouble(SiteTrack::busyNanos).sum() / window.nanos();
    tuner.observe(
        window,
        busy,
        decision.nextLimit(),
        Gate.waiting() > 0,
        calm && !choosing && !director.hasTrial());
    SequenceLock.setWaitingStyle(tuner.lockStyle());
    Gate.setWaitingStyle(tuner.gateStyle());
    tell(SampleListener::window, decision);
    if (!policy.isExperimenting()) {
      active.forEach(track -> announceMode(track.site));
    }
  }

  private void announceMode(Site site) {
    SiteMode now = site.currentMode();
    SiteMode before = modes.put(site, now);
    if (before != null && before != now) {
      String reason = site.modeReason();
      tell((listener, changed) -> listener.modeChanged(changed, before, now, reason), site);
    }
  }

  private void dropUnloaded(List<Site> live) {
    if (tracks.size() > live.size()) {
      Set<Site> gone = new HashSet<>(tracks.keySet());
      live.forEach(gone::remove);
      for (Site site : gone) {
        tracks.remove(site);
        features.remove(site);
        modes.remove(site);
        director.forget(site);
      }
    }
  }

  private static <T> void tell(BiConsumer<SampleListener, T> call, T news) {
    for (SampleListener listener : Control.listeners()) {
      try {
        call.accept(listener, news);
      } catch (RuntimeException | LinkageError e) {
        Control.stopListening(listener);
        Log.warn(listener.getClass().getName() + " has failed, and gets no more samples", e);
      }
    }
  }
}
