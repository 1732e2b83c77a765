package dev.tacit.agent.classes;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Gives Tacit's own retransformations the code of the latest hot swap, which the JVM may not.
 * Before Java 20 it goes on handing out the bytes that a rewritten class first had (JDK-7124710).
 * And any version picks the bytes before it waits for a swap that is under way.
 */
public final class Redefinitions implements ClassFileTransformer {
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
