package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.sample.Sample;
import dev.tacit.runtime.core.sample.Sampling;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.measure.SiteTrack;
import dev.tacit.runtime.tune.measure.SiteWindow;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.measure.WindowTally;
import dev.tacit.runtime.tune.mode.TwinMaker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loop of the controller's thread. Its monitor guards all state, and the calls of listeners.
 */
final class Controller {
  private static final long WINDOW_NANOS = 20_000_000;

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
  private final TwinMaker twins = new TwinMaker();
  private final Probes probes = new Probes(twins);
  private final Tuners tuners = new Tuners(twins);
  private final int[] threadCounts = new int[THREAD_MEMORY];

  private long windows;
  private long windowStart = System.nanoTime();
  private int windowLimit = Scheduler.INSTANCE.limit();

  Controller(Backlog backlog) {
    this.backlog = backlog;
  }

  /** Never returns. After a throwable it may be called again. */
  void run() {
    Sampling.sendTo(queue);
    synchronized (this) {
      tuners.spoilWindow();
    }
    int idle = 0;
    while (true) {
      // Any window may be the first to use some class of the JDK.
      StackRoom.forLinking();
      long offered = queue.offered();
      idle = endWindow() ? 0 : idle + 1;
      if (idle >= IDLE_WINDOWS || !Sampling.isOn()) {
        sleep(offered);
        idle = 0;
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
      tuners.spoilWindow();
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
    int atLock = SequenceLock.waiting() + (SequenceLock.isHeld() ? 1 : 0);
    int inFlight = Gate.waiting() + Math.max(Gate.occupied(), atLock);
    int seen = Math.max(Sampling.endWindow(), Math.max(inFlight, active.isEmpty() ? 0 : 1));
    int threads = seen == 0 ? 0 : Math.max(seen, threadCounts[(int) (windows % THREAD_MEMORY)]);
    threadCounts[(int) (++windows % THREAD_MEMORY)] = seen;
    flush();
    active.forEach(track -> track.endSamples(nanos));
    dropUnloaded(sites);
    Window window = tally.take(nanos, windowLimit, cores, threads, active);
    if (seen > 0) {
      decide(window, active);
      probes.request(active, windows, nanos);
    }
    windowLimit = Scheduler.INSTANCE.limit();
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
    List<SiteWindow> reports = new ArrayList<>();
    for (SiteTrack track : active) {
      SiteWindow report = track.report(window.nanos(), threads);
      features.put(track.site(), report.features());
      if (report.counts().commits() > 0) {
        reports.add(report);
        tell(SampleListener::siteWindow, report);
      }
    }
    tell(SampleListener::window, tuners.decide(window, active, reports, threads));
    if (!Scheduler.INSTANCE.policy().isExperimenting()) {
      active.forEach(track -> announceMode(track.site()));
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
        SiteTrack track = Objects.requireNonNull(tracks.remove(site));
        features.remove(site);
        modes.remove(site);
        probes.forget(track);
        tuners.forget(track);
      }
    }
  }

  private static <T> void tell(BiConsumer<SampleListener, T> call, T news) {
    for (SampleListener listener : Control.listeners()) {
      try {
        call.accept(listener, news);
      } catch (VirtualMachineError e) {
        // Memory may be short only for a moment, so the listener stays.
        throw e;
      } catch (RuntimeException | Error e) {
        Control.stopListening(listener);
        Log.warn(listener.getClass().getName() + " has failed, and gets no more samples", e);
      }
    }
  }
}
