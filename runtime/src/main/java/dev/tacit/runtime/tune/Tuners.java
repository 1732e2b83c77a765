package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.core.sync.Elision;
import dev.tacit.runtime.core.sync.Gate;
import dev.tacit.runtime.core.sync.SequenceLock;
import dev.tacit.runtime.tune.batch.LoopTuner;
import dev.tacit.runtime.tune.experiment.Arbiter;
import dev.tacit.runtime.tune.limit.Policy;
import dev.tacit.runtime.tune.measure.Intervals;
import dev.tacit.runtime.tune.measure.LoadWatch;
import dev.tacit.runtime.tune.measure.SiteTrack;
import dev.tacit.runtime.tune.measure.SiteWindow;
import dev.tacit.runtime.tune.measure.Window;
import dev.tacit.runtime.tune.mode.ModeDirector;
import dev.tacit.runtime.tune.mode.TwinMaker;
import dev.tacit.runtime.tune.rtm.HardwareTuner;
import dev.tacit.runtime.tune.waiting.WaitTuner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every tuner, in the order in which they may ask the {@link Arbiter} for a trial. */
final class Tuners {
  private final Scheduler scheduler = Scheduler.INSTANCE;
  private final Arbiter arbiter = scheduler.arbiter();
  private final Intervals intervals = new Intervals(0);
  private final LoadWatch load = new LoadWatch();
  private final WaitTuner waiting = new WaitTuner(arbiter);
  private final @Nullable HardwareTuner hardware = Elision.ON ? new HardwareTuner() : null;

  private final TwinMaker twins;

  private @Nullable ModeDirector modes;

  /** The policy at the window's start; null if the window is spoiled. */
  private @Nullable Policy windowPolicy;

  private int settledLimit = 1;

  Tuners(TwinMaker twins) {
    this.twins = twins;
  }

  /** Drops the window that is under way, and with it any trial. */
  void spoilWindow() {
    windowPolicy = null;
  }

  void forget(SiteTrack track) {
    if (modes != null) {
      modes.forget(track);
    }
  }

  /** Takes in a window in which something ran, and applies the settings for the next. */
  SchedulerWindow decide(
      Window window, List<SiteTrack> active, List<SiteWindow> reports, int threads) {
    Policy policy = scheduler.policy();
    boolean whole = policy == windowPolicy;
    boolean calm = policy.isExperimenting() || arbiter.wasCalmFor(policy);
    if (load.isNewLoad(window, active)) {
      arbiter.noteNewLoad();
      intervals.clear();
    }
    if (!whole) {
      arbiter.interrupt();
      intervals.clear();
    }
    windowPolicy = policy;
    SchedulerWindow decision = scheduler.decide(window, threads, whole && calm);
    int limit = decision.nextLimit();

    ModeDirector director = director();
    director.follow(active, window, threads);
    Window interval = whole ? intervals.add(window, limit) : null;
    if (interval != null) {
      director.observe(interval, !policy.isFixed());
      waiting.observe(interval, Gate.waiting() > 0);
      arbiter.endInterval();
    }
    reports.forEach(this::tuneSite);

    if (limit > 1 && !policy.isFixed()) {
      director.draft(window);
    } else if (!policy.isExperimenting()) {
      director.discharge();
    }
    boolean mayRise = !policy.isFixed() && window.ceiling() > 1 && window.work().promisesOverlap();
    director.steer(limit > 1, mayRise);
    SequenceLock.setWaitingStyle(waiting.lockStyle(limit));
    Gate.setWaitingStyle(waiting.gateStyle(limit));
    if (limit != settledLimit && !policy.isExperimenting()) {
      settledLimit = limit;
      arbiter.noteChange();
    }
    if (arbiter.startWindow()) {
      intervals.clear();
    }
    return decision;
  }

  private void tuneSite(SiteWindow report) {
    LoopTuner loop = LoopTuner.find(report.site());
    if (loop != null) {
      loop.observe(report, Control.model(), arbiter);
    }
    if (hardware != null) {
      hardware.observe(report);
    }
  }

  /** With another model, or once hardware is found, every site chooses afresh. */
  private ModeDirector director() {
    if (modes == null || !modes.uses(Control.model(), Sites.isHardwareAvailable())) {
      modes = new ModeDirector(arbiter, twins, Control.model(), Sites.isHardwareAvailable());
    }
    return modes;
  }
}
