package dev.tacit.agent.classes;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Gives Tacit's own retransformations the code of the latest hot swap. Once an agent has rewritten
 * a class, a JVM before Java 20 goes on handing out the bytes that it had then (JDK-7124710).
 */
public final class Redefinitions implements ClassFileTransformer {
  private static final int FIXED_IN = 20;
  private static final long COUNT =
      Trusted.UNSAFE.objectFieldOffset(Class.class, "classRedefinedCount");

  private final ClassBytes classBytes;
  private final ClassValue<History> histories =
      new ClassValue<>() {
        @Override
        protected History computeValue(Class<?> type) {
          return new History();
        }
      };

  /** Add this transformer first. */
  public Redefinitions(ClassBytes classBytes) {
    this.classBytes = classBytes;
  }

  public static boolean isNeeded() {
    return Runtime.version().feature() < FIXED_IN;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (redefined == null || Trusted.isJdk(redefined)) {
      return null;
    }
    History history = histories.get(redefined);
    // The JVM redefines a class in one thread at a time, so the last attempt has ended.
    synchronized (history) {
      int count = timesRedefined(redefined);
      if (history.offered != null && count != history.countAtOffer) {
        history.installed = history.offered;
      }
      boolean own = classBytes.isOwnRetransformation();
      history.offered = own ? null : bytes;
      history.countAtOffer = count;
      return own ? history.installed : null;
    }
  }

  /** The JVM's count also grows with that of the superclass. Both change at one safepoint. */
  private static int timesRedefined(Class<?> type) {
    Class<?> parent = type.isInterface() ? Object.class : type.getSuperclass();
    while (true) {
      int inherited = Trusted.UNSAFE.getIntVolatile(parent, COUNT);
      int count = Trusted.UNSAFE.getIntVolatile(type, COUNT);
      if (inherited == Trusted.UNSAFE.getIntVolatile(parent, COUNT)) {
        return count - inherited;
      }
    }
  }

  private static final class History {
    byte @Nullable [] installed;

    /** The bytes of the last attempt, which the JVM may have refused. */
    byte @Nullable [] offered;

    int countAtOffer;
  }
}
