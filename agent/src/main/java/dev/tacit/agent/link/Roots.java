package dev.tacit.agent.link;

import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.Engine;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.TwinTable;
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

  private final Linker linker;
  private final Root.Code code;
  private final Map<Flavor, MethodHandle> known = new ConcurrentHashMap<>();

  Roots(Linker linker, Root.Code code, MethodType type) {
    this.linker = linker;
    this.code = code;
    this.type = type;
  }

  /** The way in, with the type of that flavour's twins. */
  final MethodHandle of(Flavor flavor) {
    if (!known.containsKey(flavor)) {
      known.putIfAbsent(flavor, create(flavor));
    }
    return Objects.requireNonNull(known.get(flavor));
  }

  MethodHandle create(Flavor flavor) {
    return Root.of(linker, code, flavor, type);
  }

  @Override
  protected final MethodHandle make(Engine engine, Decoration decoration) {
    MethodHandle root = of(Flavor.of(engine, decoration));
    return engine.speculates()
        ? root
        : MethodHandles.dropArguments(root, type.parameterCount(), Tx.class);
  }

  /** The same for batches of this code, which is the body of a loop. */
  final Roots inBatches() {
    Roots iterations = this;
    return new Roots(linker, code, type) {
      @Override
      MethodHandle create(Flavor flavor) {
        return CompiledLoop.of(iterations.of(flavor), flavor);
      }
    };
  }
}
