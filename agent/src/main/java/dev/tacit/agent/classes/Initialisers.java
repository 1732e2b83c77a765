package dev.tacit.agent.classes;

import dev.tacit.runtime.core.call.ActiveCalls;
import dev.tacit.runtime.core.engine.Tx;
import org.jspecify.annotations.Nullable;

/** Runs class initialisers for twins. */
public final class Initialisers {
  private Initialisers() {}

  /** Initialises the class outside the running transaction, which may restart for it. */
  public static void run(Class<?> type) {
    if (!Trusted.UNSAFE.shouldBeInitialized(type)) {
      return;
    }
    Tx tx = runsOthersCode(type) ? ActiveCalls.running() : null;
    if (tx == null) {
      Trusted.UNSAFE.ensureClassInitialized(type);
    } else {
      tx.initialise(type);
    }
  }

  /** The JDK's initialisers see nothing of a transaction's data, and start no transaction. */
  private static boolean runsOthersCode(@Nullable Class<?> type) {
    if (type == null
        || Trusted.isJdk(type)
        || type.getClassLoader() == Initialisers.class.getClassLoader()
        || !Trusted.UNSAFE.shouldBeInitialized(type)) {
      return false;
    }
    boolean found =
        ConstantPools.mentions(type, "<clinit>") || runsOthersCode(type.getSuperclass());
    for (Class<?> each : type.getInterfaces()) {
      found |= runsOthersCode(each);
    }
    return found;
  }
}
