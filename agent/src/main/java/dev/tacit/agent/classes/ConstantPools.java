package dev.tacit.agent.classes;

import jdk.internal.reflect.ConstantPool;

/** Looks into the constant pool of a class as the JVM holds it. */
public final class ConstantPools {
  private ConstantPools() {}

  /** Tells whether the pool has this name, descriptor or string. */
  public static boolean mentions(Class<?> type, String text) {
    ConstantPool pool = Trusted.LANG.getConstantPool(type);
    // What an agent has added stands at the end.
    for (int i = pool.getSize() - 1; i > 0; i--) {
      if (isText(pool, i) && pool.getUTF8At(i).equals(text)) {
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
