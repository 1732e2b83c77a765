package dev.tacit.agent.twin;

import dev.tacit.agent.classes.Erasure;
import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.engine.inplace.InPlaceTx;
import dev.tacit.runtime.core.site.Engines;
import dev.tacit.runtime.core.site.SiteMode;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What a twin is written for: an engine, and a decoration of it. There is one object for each. */
public final class Flavor {
  private static final Map<String, Flavor> KNOWN = new ConcurrentHashMap<>();

  public static final Flavor IN_PLACE = of(Engines.inPlace(), Decoration.NONE);

  public final TxEngine engine;
  public final Decoration decoration;
  private final String name;

  private Flavor(TxEngine engine, Decoration decoration, String name) {
    this.engine = engine;
    this.decoration = decoration;
    this.name = name;
  }

  public static Flavor of(TxEngine engine, Decoration decoration) {
    String name = decoration == Decoration.NONE ? engine.toString() : engine + ", " + decoration;
    KNOWN.putIfAbsent(name, new Flavor(engine, decoration, name));
    return Objects.requireNonNull(KNOWN.get(name));
  }

  /** Every flavour that a transaction may run. */
  public static List<Flavor> all() {
    Set<Flavor> all = new LinkedHashSet<>();
    for (SiteMode mode : SiteMode.values()) {
      all.add(of(Engines.of(mode), Decoration.NONE));
    }
    for (Decoration decoration : Decoration.values()) {
      all.add(of(Engines.withReadLog(), decoration));
    }
    return List.copyOf(all);
  }

  /**
   * Whether its twins take their transaction as a last argument, and restart at an effect. In place
   * the transaction is a constant.
   */
  public boolean speculates() {
    return engine.speculates();
  }

  /** Whether its twins read shared data through barriers. */
  public boolean logsReads() {
    return engine.reads == TxEngine.Reads.LOGGED;
  }

  /** Whether its twins may read torn data, and must keep that in a sandbox. */
  public boolean isSandboxed() {
    return engine.reads == TxEngine.Reads.UNCHECKED;
  }

  /** The descriptor of the twin of a method. */
  public String descriptor(String original, boolean hasReceiver) {
    return Erasure.descriptor(original, hasReceiver, speculates() ? Code.TX : "");
  }

  public MethodType type(String original, boolean hasReceiver) {
    return Trusted.methodType(descriptor(original, hasReceiver), Flavor.class);
  }

  /** Gives a handle that needs no transaction the type of a twin. */
  public MethodHandle ignoringTx(MethodHandle plain) {
    MethodHandle erased = plain.asFixedArity().asType(plain.type().erase());
    return speculates()
        ? MethodHandles.dropArguments(erased, erased.type().parameterCount(), Tx.class)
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

  @Override
  public String toString() {
    return name;
  }
}
