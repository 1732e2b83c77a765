package dev.tacit.agent.link;

import dev.tacit.agent.analysis.Member;
import dev.tacit.agent.analysis.Role;
import dev.tacit.agent.entry.AtomicSpec;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.twin.Flavor;
import dev.tacit.agent.twin.Variant;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.site.Site;
import dev.tacit.runtime.core.site.Sites;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The site and the runner of each atomic method. They outlive its twins. */
final class AtomicSites {
  private final Linker linker;
  private final Selection selection;
  private final PerClass<Site> sites = new PerClass<>();
  private final PerClass<MethodHandle> runners = new PerClass<>();

  AtomicSites(Linker linker, Selection selection) {
    this.linker = linker;
    this.selection = selection;
  }

  /** The site of a method that is atomic. */
  Site site(Class<?> owner, String name, String descriptor) {
    AtomicSpec spec = Objects.requireNonNull(selection.spec(owner, name, descriptor));
    return site(
        owner,
        name + descriptor,
        spec.name().isEmpty() ? siteName(owner, name, descriptor) : spec.name(),
        spec);
  }

  /** The site that the class knows by this key. */
  Site site(Class<?> owner, String key, String name, AtomicSpec spec) {
    Map<String, Site> known = sites.get(owner);
    Site site = known.get(key);
    if (site == null) {
      synchronized (known) {
        site = known.get(key);
        if (site == null) {
          site = Sites.create(owner, name, spec.mode(), spec.noRollbackFor());
          known.put(key, site);
        }
      }
    }
    return site;
  }

  MethodHandle runner(Class<?> owner, String name, String descriptor) {
    MethodHandle runner = runners.get(owner).get(name + descriptor);
    if (runner == null) {
      StackRoom.forLinking();
      MethodCode code = new MethodCode(owner, name, descriptor);
      MethodType type =
          Flavor.IN_PLACE.type(descriptor, !code.method(linker.generation()).isStatic());
      Site site = site(owner, name, descriptor);
      runner = RunnerWriter.define(site, new Roots(linker, site, code, type));
      runners.get(owner).put(name + descriptor, runner);
    }
    return runner;
  }

  /** Atomic overloads add their parameters, so that no name depends on which is called first. */
  private String siteName(Class<?> owner, String name, String descriptor) {
    String plain = owner.getName() + "." + name;
    for (Member other : linker.generation().rules.models().of(owner).methods()) {
      if (other.name().equals(name)
          && !other.descriptor().equals(descriptor)
          && !other.is(Opcodes.ACC_BRIDGE)
          && selection.spec(owner, name, other.descriptor()) != null) {
        StringJoiner parameters = new StringJoiner(", ", "(", ")");
        for (Type parameter : Type.getArgumentTypes(descriptor)) {
          String type = parameter.getClassName();
          parameters.add(type.substring(type.lastIndexOf('.') + 1));
        }
        return plain + parameters;
      }
    }
    return plain;
  }

  private record MethodCode(Class<?> owner, String name, String descriptor) implements Root.Code {
    Member method(Generation generation) {
      return Objects.requireNonNull(generation.rules.models().of(owner).method(name, descriptor));
    }

    @Override
    public MethodHandle link(Generation generation, Flavor flavor) {
      return new Targets(generation, owner, Role.APPLICATION, flavor)
          .body(method(generation), Variant.GENERAL);
    }
  }
}
