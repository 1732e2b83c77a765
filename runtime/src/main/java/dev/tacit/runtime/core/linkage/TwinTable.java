package dev.tacit.runtime.core.linkage;

import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.TxEngine;
import java.lang.invoke.MethodHandle;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The ways into one piece of code, for each engine and decoration. Each handle takes the erased
 * arguments and then the transaction. They are made when first asked for.
 */
public abstract class TwinTable {
  private static final int DECORATIONS = Decoration.values().length;

  /** Filled racily: a handle is safe to publish, and either of two will do. */
  private final @Nullable MethodHandle[] handles = new MethodHandle[TxEngine.MOST * DECORATIONS];

  protected abstract MethodHandle make(TxEngine engine, Decoration decoration);

  @ForceInline
  public final MethodHandle of(Tx tx) {
    return of(tx.engine, tx.decoration());
  }

  @SuppressWarnings("EnumOrdinal") // The array is sized from the same enum.
  public final MethodHandle of(TxEngine engine, Decoration decoration) {
    int index = engine.index * DECORATIONS + decoration.ordinal();
    MethodHandle handle = handles[index];
    if (handle == null) {
      StackRoom.forLinking();
      handle = make(engine, decoration);
      handles[index] = handle;
    }
    return handle;
  }
}
