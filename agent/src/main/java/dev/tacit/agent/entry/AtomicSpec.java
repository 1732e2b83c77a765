package dev.tacit.agent.entry;

import dev.tacit.runtime.core.site.SiteMode;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one method is atomic.
 *
 * @param name the site's name, or empty for the method's own
 * @param refusal why the method throws instead of running, or null
 */
public record AtomicSpec(
    String name, SiteMode mode, Set<String> noRollbackFor, @Nullable String refusal) {
  public static final AtomicSpec DEFAULT = new AtomicSpec("", SiteMode.AUTO, Set.of(), null);

  /** The same for an override, which is a site of its own. */
  AtomicSpec inherited() {
    return new AtomicSpec("", mode, noRollbackFor, null);
  }

  AtomicSpec refused(String why) {
    return new AtomicSpec(name, mode, noRollbackFor, why);
  }
}
