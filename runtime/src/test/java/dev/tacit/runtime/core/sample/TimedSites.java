package dev.tacit.runtime.core.sample;

import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.SiteMode;
import dev.tacit.runtime.core.site.Sites;
import java.util.Set;

/** Lets tests of the controller say what a site has done. */
public final class TimedSites {
  private TimedSites() {}

  /** Makes a site with so many commits in place, and returns a sample of one that took so long. */
  public static Sample ran(long commits, long runNanos) {
    Site site = Sites.create(TimedSites.class, "timed", SiteMode.AUTO, Set.of());
    for (long commit = 0; commit < commits; commit++) {
      site.countSerial();
    }
    Sample sample = new Sample();
    sample.site = site;
    sample.weight = 1;
    sample.iterations = 1;
    sample.committed = true;
    sample.runNanos = runNanos;
    sample.bytecodes = 1_000_000;
    return sample;
  }
}
