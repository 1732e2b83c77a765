package dev.tacit.agent.link;

import dev.tacit.agent.twin.Flavor;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.linkage.Resolver;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;

/** Where a transaction enters its twins: the only kind of call site that is ever linked again. */
final class Root extends Resolver {
  /** What a transaction runs. */
  interface Code {
    MethodHandle link(Generation generation, Flavor flavor);
  }

  final MutableCallSite site;
  private final Linker linker;
  private final Code code;
  private final Flavor flavor;
  private final MethodHandle unlinked;

  private Root(Linker linker, Code code, Flavor flavor, MethodType type) {
    this.linker = linker;
    this.code = code;
    this.flavor = flavor;
    this.unlinked = Shapes.dispatch(this, type);
    this.site = new OwnedSite(this);
  }

  /** A handle that links the code when it is first called. The type has no transaction. */
  static MethodHandle of(Linker linker, Code code, Flavor flavor, MethodType type) {
    MethodType twinType = flavor.speculates() ? type.appendParameterTypes(Tx.class) : type;
    return new Root(linker, code, flavor, twinType).site.dynamicInvoker();
  }

  @Override
  public MethodHandle resolve(@Nullable Object first) {
    StackRoom.forLinking();
    Generation generation = linker.generation();
    MethodHandle target = code.link(generation, flavor);

    linker.bind(this, generation, target);
    return target;
  }

  void unlink() {
    site.setTarget(unlinked);
  }

  /** The linker holds roots weakly, so the call site keeps its own alive. */
  private static final class OwnedSite extends MutableCallSite {
    @SuppressWarnings("UnusedVariable")
    private final Root root;

    OwnedSite(Root root) {
      super(root.unlinked);
      this.root = root;
    }
  }
}
