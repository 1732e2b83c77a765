package dev.tacit.runtime.tune;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.sample.Sampling;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.tune.measure.Features;
import dev.tacit.runtime.tune.mode.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way to the controller. It is used at start-up, so it loads nothing more until a transaction
 * has been sampled.
 */
public final class Control {
  /** When counting began: this class is initialised as the agent starts. */
  public static final long START_NANOS = System.nanoTime();

  private static final Object CREATION = new Object();

  /** Copied on each change. An array, since an iterator would be allocated for each sample. */
  @SuppressWarnings("VolatileArrayField")
  private static volatile SampleListener[] listeners = new SampleListener[0];

  private static @Nullable Backlog backlog;
  private static @Nullable Supplier<List<SampleListener>> firstListeners;
  private static volatile @Nullable Controller controller;
  private static volatile @Nullable Model model;

  static volatile boolean probesEverySite;

  private Control() {}

  /** Has even the sites that ask for STM probed, so that a profile has their sizes. */
  public static void probeEverySite() {
    probesEverySite = true;
  }

  /**
   * Starts to take samples. A second call does nothing.
   *
   * @param observers asked for listeners when the controller starts, before it takes in a sample
   */
  public static void install(Supplier<List<SampleListener>> observers) {
    synchronized (CREATION) {
      if (backlog == null) {
        firstListeners = observers;
        backlog = new Backlog();
        Sampling.sendTo(backlog);
      }
    }
  }

  /** Adds a listener. One that is added before the first transaction misses nothing. */
  public static synchronized void listen(SampleListener listener) {
    if (Arrays.asList(listeners).contains(listener)) {
      return;
    }
    SampleListener[] more = Arrays.copyOf(listeners, listeners.length + 1);
    more[more.length - 1] = listener;
    listeners = more;
  }

  public static synchronized void stopListening(SampleListener listener) {
    List<SampleListener> rest = new ArrayList<>(Arrays.asList(listeners));
    rest.remove(listener);
    listeners = rest.toArray(new SampleListener[0]);
  }

  /** Hands every sample that has been taken so far to the listeners, on the calling thread. */
  public static void flush() {
    controller().flush();
  }

  /** Ends the running window now, so that the listeners have heard of every commit. For exit. */
  public static void endWindow() {
    controller().endWindow();
  }

  /** A site's latest features, or null if none of its transactions has been sampled. */
  public static @Nullable Features features(Site site) {
    Controller running = controller;
    return running == null ? null : running.features(site);
  }

  /** The model that {@code model=} names, or the one that ships. */
  public static Model model() {
    Model loaded = model;
    return loaded == null ? Model.standard() : loaded;
  }

  /** Makes every site choose its mode again, with this model. */
  public static void useModel(Model loaded) {
    model = loaded;
  }

  static SampleListener[] listeners() {
    return listeners;
  }

  static Controller controller() {
    synchronized (CREATION) {
      Controller made = controller;
      if (made == null) {

        made = new Controller(Objects.requireNonNullElse(backlog, new Backlog()));
        addFirstListeners();
        controller = made;
      }
      return made;
    }
  }

  private static void addFirstListeners() {
    try {
      if (firstListeners != null) {
        firstListeners.get().forEach(Control::listen);
      }
    } catch (LinkageError e) {
      // A class whose initialiser met a full heap stays broken, but tuning does not need it.
      Log.warn("Tacit's metrics get no samples", e);
    }
  }
}
