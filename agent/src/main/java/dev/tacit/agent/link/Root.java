package dev.tacit.agent.link;

import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.engine.Tx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;

/** Where a transaction enters its twins: the only kind of link that moves to a new generation. */
final class Root extends Link {
  /** What a transaction runs. */
  interface Code {
    /** The class that has the code. */
    Class<?> owner();

    MethodHandle link(Generation generation, Flavor flavor);
  }

  /** Links the code when it is first called. */
  final MethodHandle invoker;

  private final Linker linker;
  private final Code code;
  private final Flavor flavor;

  /** The type has no transaction. */
  Root(Linker linker, Code code, Flavor flavor, MethodType type) {
    super(flavor.speculates() ? type.appendParameterTypes(Tx.class) : type, null);
    this.linker = linker;
    this.code = code;
    this.flavor = flavor;
    this.invoker = lazySite().dynamicInvoker();
  }

  @Override
  MethodHandle target() {
    linker.generations.use();
    return code.link(linker.generation(), flavor);
  }
}
