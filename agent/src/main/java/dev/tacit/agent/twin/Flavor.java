package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.engine.norec.NorecTx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.objectweb.asm.Type;

/**
 * Which engine a twin is written for. Barriers that branched on it would cost up to three times.
 */
public enum Flavor {
  /** Reads directly and writes with an undo log. Its transaction is a constant. */
  IN_PLACE,
  /** Buffers writes and logs reads. Its transaction is a last argument. */
  SPECULATIVE,
  /** Speculative, with a safe point at each method's start and in each loop. */
  PREEMPTIBLE,
  /** Speculative, and counts the bytecodes that it stands for. Only probes run it. */
  COUNTING;

  public boolean speculates() {
    return this != IN_PLACE;
  }

  /** The descriptor of the twin of a method. */
  public String descriptor(String original, boolean hasReceiver) {
    return Erasure.descriptor(
        original, hasReceiver, speculates() ? Type.getDescriptor(NorecTx.class) : "");
  }

  public MethodType type(String original, boolean hasReceiver) {
    return Trusted.methodType(descriptor(original, hasReceiver), Flavor.class);
  }

  /** Gives a handle that needs no transaction the type of a twin. */
  public MethodHandle ignoringTx(MethodHandle plain) {
    MethodHandle erased = plain.asFixedArity().asType(plain.type().erase());
    return speculates()
        ? MethodHandles.dropArguments(erased, erased.type().parameterCount(), NorecTx.class)
        : erased;
  }

  /** Gives a handle whose last parameter is a {@link Tx} the type of a twin. */
  public MethodHandle passingTx(MethodHandle withTx, MethodType twinType) {
    return (speculates()
            ? withTx
            : MethodHandles.insertArguments(
                withTx, withTx.type().parameterCount() - 1, InPlaceTx.TX))
        .asType(twinType);
  }
}
