package dev.tacit.agent.link;

import dev.tacit.agent.twin.SiteRequest;
import java.lang.invoke.CallSite;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What the JDK's bootstrap methods have returned, for all twins of a method to share. So a lambda
 * has one class, whichever twin evaluates it, and twins that were made for that class are found.
 */
final class SharedSites {
  private final ClassValue<Map<List<?>, CallSite>> sites =
      new ClassValue<>() {
        @Override
        protected Map<List<?>, CallSite> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  CallSite of(Class<?> caller, SiteRequest.Dynamic call) {
    if (!Bootstraps.isPure(call)) {
      return new Bootstraps(caller).site(call);
    }
    Map<List<?>, CallSite> known = sites.get(caller);
    List<?> key = key(call);
    if (!known.containsKey(key)) {
      known.putIfAbsent(key, new Bootstraps(caller).site(call));
    }
    return Objects.requireNonNull(known.get(key));
  }

  /** Tells whether the site can be had without calling its bootstrap method. */
  boolean has(Class<?> caller, SiteRequest.Dynamic call) {
    return sites.get(caller).containsKey(key(call));
  }

  /** Not the record itself, whose own methods would cost a cold JVM many lambda forms. */
  private static List<?> key(SiteRequest.Dynamic call) {
    return List.of(
        call.place(), call.name(), call.descriptor(), call.bootstrap(), call.arguments());
  }
}
