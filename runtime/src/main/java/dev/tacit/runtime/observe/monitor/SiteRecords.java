package dev.tacit.runtime.observe.monitor;

import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.Sites;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A record for each live site, under a name that no other has. */
public final class SiteRecords implements Sites.Listener {
  private final Map<Site, SiteRecord> records = new ConcurrentHashMap<>();
  private final Set<String> names = new HashSet<>();

  private SiteRecords() {}

  static SiteRecords follow() {
    SiteRecords records = new SiteRecords();
    Sites.listen(records);
    return records;
  }

  @Override
  public void added(Site site) {
    of(site);
  }

  @Override
  public synchronized void removed(Site site) {
    SiteRecord record = records.remove(site);
    if (record != null) {
      names.remove(record.name());
    }
  }

  /** The record of a site that is known to be live. */
  public synchronized SiteRecord of(Site site) {
    SiteRecord record = records.get(site);
    if (record == null) {
      String name = site.name();
      for (int copy = 2; !names.add(name); copy++) {
        name = site.name() + "#" + copy;
      }
      record = new SiteRecord(site, name);
      records.put(site, record);
    }
    return record;
  }

  /** Null once the site's class has been unloaded. */
  public @Nullable SiteRecord find(Site site) {
    return records.get(site);
  }

  List<SiteRecord> all() {
    return Sites.all().stream().map(records::get).filter(Objects::nonNull).toList();
  }
}
