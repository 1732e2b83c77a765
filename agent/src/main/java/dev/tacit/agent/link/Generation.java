package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Models;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.analysis.Rules;
import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.jdk.IndirectCalls;
import dev.tacit.agent.options.Options;
import dev.tacit.agent.twin.CallCycles;
import dev.tacit.agent.twin.Flavor;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;

/** All that is derived from one state of the options that {@link Rules} reads. */
final class Generation {
  final Rules rules;
  final Twins twins = new Twins(this);
  final AtomicSites sites;
  final SharedSites sharedSites = new SharedSites();
  final Options options;

  /** Among the classes of sandboxed twins, by their names. */
  final CallCycles cycles = new CallCycles();

  /** What reflection and method handles have called, in any flavour. Their caller is Object. */
  final Set<Member> indirectTargets =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final Map<Flavor, IndirectCalls> indirect = new ConcurrentHashMap<>();

  Generation(ClassBytes bytes, Selection selection, AtomicSites sites) {
    this.options = selection.options();
    this.rules = new Rules(new Models(bytes), selection);
    this.sites = sites;
  }

  IndirectCalls indirect(Flavor flavor) {
    if (!indirect.containsKey(flavor)) {
      indirect.putIfAbsent(flavor, new IndirectCalls(indirectContext(flavor)));
    }
    return Objects.requireNonNull(indirect.get(flavor));
  }

  Targets indirectContext(Flavor flavor) {
    return new Targets(this, Object.class, Role.PLAIN, flavor);
  }

  /** Has all that was made from the class made again when it is next needed. */
  void forget(Class<?> type) {
    if (rules.models().forget(type)) {
      for (IndirectCalls calls : indirect.values()) {
        calls.forget();
      }
    }
  }
}
