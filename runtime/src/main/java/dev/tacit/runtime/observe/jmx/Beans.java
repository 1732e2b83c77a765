package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.site.Sites;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Registers Tacit's beans once something else has asked for the platform server. Asking for it here
 * would slow every start, and initialise {@code java.util.logging} too early. This class names no
 * JMX type, so it can be used in a JVM that lacks {@code java.management}.
 */
public final class Beans {

  private static final Map<Object, Wanted> WANTED = new LinkedHashMap<>();
  private static @Nullable Registry registry;

  private Beans() {}

  /** Registers all that was asked for so far, and from now on each bean at once. */
  public static void publishTo(Object platformServer) {
    Registry target = new Registry(platformServer);
    synchronized (WANTED) {
      if (registry != null) {
        return;
      }
      registry = target;
      target.add(RuntimeBean.class, new RuntimeBean(), "Runtime", null);
      target.add(SchedulerBean.class, new SchedulerBean(), "Scheduler", null);
      for (Map.Entry<Object, Wanted> entry : WANTED.entrySet()) {
        Wanted wanted = entry.getValue();
        target.add(entry.getKey(), wanted.bean, wanted.type, wanted.name);
      }
      WANTED.clear();
    }
    Sites.listen(new SiteBeans());
  }

  /**
   * Registers {@code dev.tacit:type=TYPE[,name="NAME"]}. A name that is taken gets a number.
   *
   * @param key what {@link #unregister} will know the bean by
   * @param bean implements one public MXBean interface, which has {@link Description}s
   */
  public static void register(Object key, Object bean, String type, @Nullable String name) {
    Registry target;
    synchronized (WANTED) {
      target = registry;
      if (target == null) {
        WANTED.put(key, new Wanted(bean, type, name));
        return;
      }
    }
    target.add(key, bean, type, name);
  }

  public static void unregister(Object key) {
    Registry target;
    synchronized (WANTED) {
      WANTED.remove(key);
      target = registry;
    }
    if (target != null) {
      target.remove(key);
    }
  }

  private record Wanted(Object bean, String type, @Nullable String name) {}
}
