package dev.tacit.agent.link;

import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.linkage.TwinTable;
import dev.tacit.runtime.core.site.Site;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link Root}s of one piece of code: one for each flavour that has been asked for. */
class Roots extends TwinTable {
  /** The type of a call, without a transaction. */
  final MethodType type;

  final Site site;

  private final Linker linker;
  private final Root.Code code;
  private final Map<Flavor, MethodHandle> known = new ConcurrentHashMap<>();
  private final Map<Flavor, Root> roots = new ConcurrentHashMap<>();

  Roots(Linker linker, Site site, Root.Code code, MethodType type) {
    this.site = site;
    this.linker = linker;
    this.code = code;
    this.type = type;
    linker.add(this);
  }

  /** The way in, with the type of that flavour's twins. */
  final MethodHandle of(Flavor flavor) {
    if (!known.containsKey(flavor)) {
      known.putIfAbsent(flavor, create(flavor));
    }
    return Objects.requireNonNull(known.get(flavor));
  }

  MethodHandle create(Flavor flavor) {
    roots.putIfAbsent(flavor, new Root(linker, code, flavor, type));
    return Objects.requireNonNull(roots.get(flavor)).invoker;
  }

  final Class<?> owner() {
    return code.owner();
  }

  /** Does all that a first call in this flavour would do before it runs the twin. */
  final void prepare(Flavor flavor) {
    of(flavor.engine, flavor.decoration);
    Root root = roots.get(flavor);
    if (root != null) {
      root.resolve(null);
    }
  }

  @Override
  protected final MethodHandle make(TxEngine engine, Decoration decoration) {
    MethodHandle root = of(Flavor.of(engine, decoration));
    return engine.speculates()
        ? root
        : MethodHandles.dropArguments(root, type.parameterCount(), Tx.class);
  }

  /** The same for batches of this code, which is the body of a loop. */
  final Roots inBatches() {
    Roots iterations = this;
    return new Roots(linker, site, code, type) {
      @Override
      MethodHandle create(Flavor flavor) {
        return CompiledLoop.of(iterations.of(flavor), flavor);
      }
    };
  }
}
