package dev.tacit.runtime.core.site;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Every live site, and the settings that they share. */
public final class Sites {
  /** Hears of sites as they come and go. */
  public interface Listener {
    void added(Site site);

    void removed(Site site);
  }

  private static final Map<Reference<?>, Site> LIVE = new ConcurrentHashMap<>();
  private static final ReferenceQueue<Class<?>> UNLOADED = new ReferenceQueue<>();
  private static final List<Listener> LISTENERS = new CopyOnWriteArrayList<>();
  private static Counts retired = Counts.ZERO;

  private static volatile SiteMode defaultMode = SiteMode.AUTO;
  private static volatile boolean effectsFail;
  private static volatile boolean hardwareAvailable;
  private static volatile boolean schedulerChosen;

  private Sites() {}

  /** Makes a site that lives as long as {@code owner}. */
  public static Site create(Class<?> owner, String name, SiteMode mode, Set<String> noRollbackFor) {
    retireUnloaded();
    Site site = new Site(name, mode, noRollbackFor, true);
    synchronized (Sites.class) {
      LIVE.put(new WeakReference<>(owner, UNLOADED), site);
      site.plan();
    }
    for (Listener listener : LISTENERS) {
      listener.added(site);
    }
    return site;
  }

  /** Makes a site for Tacit's own transactions, which no metric shows. */
  public static Site unlisted(String name) {
    Site site = new Site(name, SiteMode.SERIAL, Set.of(), false);
    site.plan();
    return site;
  }

  /** Adds a listener, and tells it of the sites so far. It may hear of a new one twice. */
  public static void listen(Listener listener) {
    LISTENERS.add(listener);
    for (Site site : all()) {
      listener.added(site);
    }
  }

  public static List<Site> all() {
    retireUnloaded();
    return List.copyOf(LIVE.values());
  }

  /** The counts of all sites, those of unloaded classes included. */
  public static synchronized Counts totals() {
    Counts total = retired;
    for (Site site : LIVE.values()) {
      total = total.plus(site.counts());
    }
    return total;
  }

  public static void configure(SiteMode mode, boolean failAtEffects) {
    defaultMode = mode;
    effectsFail = failAtEffects;
    replan();
  }

  /** Lets every site choose its path again, after the gate's limit has changed. */
  public static synchronized void replan() {
    for (Site site : LIVE.values()) {
      site.plan();
    }
  }

  /** Says whether transactions can run in hardware, so that {@code auto} may choose it. */
  public static void setHardwareAvailable(boolean available) {
    hardwareAvailable = available;
    replan();
  }

  /** Says whether the limit comes from a scheduler other than the default one. */
  public static void setSchedulerChosen(boolean chosen) {
    schedulerChosen = chosen;
    replan();
  }

  static boolean isSchedulerChosen() {
    return schedulerChosen;
  }

  public static boolean isHardwareAvailable() {
    return hardwareAvailable;
  }

  public static SiteMode defaultMode() {
    return defaultMode;
  }

  public static boolean effectsFail() {
    return effectsFail;
  }

  private static void retireUnloaded() {
    for (Reference<?> owner = UNLOADED.poll(); owner != null; owner = UNLOADED.poll()) {
      Site site;
      synchronized (Sites.class) {
        site = Objects.requireNonNull(LIVE.remove(owner));
        retired = retired.plus(site.counts());
      }
      for (Listener listener : LISTENERS) {
        listener.removed(site);
      }
    }
  }
}
