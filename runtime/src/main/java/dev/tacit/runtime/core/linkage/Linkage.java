package dev.tacit.runtime.core.linkage;

import dev.tacit.runtime.core.diag.Errors;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.diag.StackRoom;
import dev.tacit.runtime.core.engine.Decoration;
import dev.tacit.runtime.core.engine.TxEngine;
import dev.tacit.runtime.core.site.Site;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The bootstrap methods of entries and twins. They pass each request on to the agent. */
public final class Linkage {
  /** What the agent links. */
  public interface Provider {
    /** The runner of an atomic method, with every reference type erased. */
    MethodHandle entry(Class<?> owner, String name, String descriptor);

    /** The call site that a twin knows by number. */
    CallSite twinSite(Class<?> twin, int number, MethodType type);

    /** The transaction that a lambda given to the API stands for. */
    Body body(Class<?> lambda, Body.Shape shape);

    /** See {@link Linkage#prepare}, but this may throw. */
    void prepare(Site site, TxEngine engine, Decoration decoration);

    /** A part of the runtime that the public API reaches by name, through JDK types. */
    Object service(String name);
  }

  private static volatile @Nullable Provider provider;
  private static volatile @Nullable Consumer<Object> platformServerListener;
  private static volatile @Nullable UnaryOperator<Properties> agentPropertiesSource;

  private Linkage() {}

  public static void install(Provider agent) {
    provider = agent;
  }

  public static Provider provider() {
    return Objects.requireNonNull(provider);
  }

  public static CallSite entry(
      MethodHandles.Lookup caller, String name, MethodType type, String descriptor) {
    return new ConstantCallSite(entryHandle(caller.lookupClass(), name, descriptor));
  }

  /** For class files too old for {@code invokedynamic}, which ask on every call. */
  public static MethodHandle entryHandle(Class<?> owner, String name, String descriptor) {
    return provider().entry(owner, name, descriptor);
  }

  public static CallSite twinSite(MethodHandles.Lookup caller, String number, MethodType type) {
    StackRoom.forLinking();
    return provider().twinSite(caller.lookupClass(), Integer.parseInt(number), type);
  }

  /**
   * Makes and links the twins that the site would need on this engine, for all that its twins have
   * reached so far. Call it in no transaction and with no lock held, for it can take seconds. It
   * runs no code or initialiser of the application. It never throws: what it cannot do is left to
   * the first transaction that needs it.
   */
  public static void prepare(Site site, TxEngine engine, Decoration decoration) {
    try {
      Provider agent = provider;
      if (agent != null) {
        StackRoom.forLinking();
        agent.prepare(site, engine, decoration);
      }
    } catch (VirtualMachineError noRoom) {
      return; // Even a message may be too much now.
    } catch (RuntimeException | Error e) {
      Log.debug("Cannot prepare twins: " + e);
    }
  }

  /** The body of a method that was selected but cannot be made atomic. */
  public static RuntimeException refuse(String message) {
    return Errors.of(message);
  }

  public static void onPlatformServer(Consumer<Object> listener) {
    platformServerListener = listener;
  }

  public static void onAgentProperties(UnaryOperator<Properties> source) {
    agentPropertiesSource = source;
  }

  /** Called when a tool asks for the agent properties. Returns those that it is to get. */
  public static Properties agentPropertiesRequested(Properties original) {
    UnaryOperator<Properties> source = agentPropertiesSource;
    return source == null ? original : source.apply(original);
  }

  /** Called whenever the JDK hands out the platform MBean server. */
  public static void platformServerRequested(Object server) {
    Consumer<Object> listener = platformServerListener;
    if (listener != null) {
      platformServerListener = null;
      listener.accept(server);
    }
  }
}
