package dev.tacit.agent.classes;

import dev.tacit.runtime.core.call.ActiveCalls;
import dev.tacit.runtime.core.engine.Tx;
import jdk.internal.reflect.ConstantPool;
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
    boolean found = hasInitialiser(type) || runsOthersCode(type.getSuperclass());
    for (Class<?> each : type.getInterfaces()) {
      found |= runsOthersCode(each);
    }
    return found;
  }

  private static boolean hasInitialiser(Class<?> type) {
    ConstantPool pool = Trusted.LANG.getConstantPool(type);
    for (int i = 1; i < pool.getSize(); i++) {
      if (isText(pool, i) && pool.getUTF8At(i).equals("<clinit>")) {
        return true;
      }
    }
    return false;
  }

  private static boolean isText(ConstantPool pool, int index) {
    try {
      return pool.getTagAt(index) == ConstantPool.Tag.UTF8;
    } catch (IllegalArgumentException e) {
      return false; // The JDK's enum has no tag for dynamic constants.
    }
  }
}
