package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.observe.monitor.Monitor;
import dev.tacit.runtime.observe.monitor.SiteRecord;
import dev.tacit.runtime.observe.monitor.SiteRecords;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a bean registered for each live site. */
final class SiteBeans implements Sites.Listener {
  private final SiteRecords records = Monitor.sites();
  private final Set<Site> seen = ConcurrentHashMap.newKeySet();

  @Override
  public void added(Site site) {
    if (seen.add(site)) {
      SiteRecord record = records.of(site);
      Beans.register(site, new SiteBean(record), "Site", record.name());
    }
  }

  @Override
  public void removed(Site site) {
    seen.remove(site);
    Beans.unregister(site);
  }
}
