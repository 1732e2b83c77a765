package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.analysis.Rules;
import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.jdk.IndirectCalls;
import dev.tacit.agent.twin.Flavor;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** All that is derived from one state of the classes and the options. */
final class Generation {
  final Rules rules;
  final Twins twins = new Twins(this);
  final AtomicSites sites;
  private final Map<Flavor, IndirectCalls> indirect = new ConcurrentHashMap<>();

  Generation(ClassBytes bytes, Selection selection, AtomicSites sites) {
    this.rules = new Rules(new Models(bytes), selection);
    this.sites = sites;
  }

  IndirectCalls indirect(Flavor flavor) {
    IndirectCalls calls = indirect.get(flavor);
    if (calls == null) {
      calls = new IndirectCalls(new Targets(this, Object.class, Role.PLAIN, flavor));
      indirect.put(flavor, calls);
    }
    return calls;
  }
}
