package dev.tacit.runtime.tune.rtm;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import jdk.internal.misc.Unsafe;

/**
 * Reaches the JDK's private methods behind its restricted ones. Those print a warning unless native
 * access is granted to all unnamed modules at once, and so to the application's code too.
 */
final class Unrestricted {
  private Unrestricted() {}

  /** Tells whether the JVM was started with native access denied, which Tacit then respects. */
  static boolean isDenied() {
    try {
      Class<?> bootstrap = Class.forName("jdk.internal.module.ModuleBootstrap");
      return String.valueOf(method(bootstrap, "illegalNativeAccess").invoke(null)).equals("DENY")
          && !(Boolean)
              Module.class
                  .getMethod("isNativeAccessEnabled")
                  .invoke(Unrestricted.class.getModule());
    } catch (ReflectiveOperationException e) {
      return false; // The option came with JDK 24.
    }
  }

  static Method method(Class<?> owner, String name, Class<?>... parameters)
      throws NoSuchMethodException {
    Method method = owner.getDeclaredMethod(name, parameters);
    Unsafe unsafe = Unsafe.getUnsafe();
    unsafe.putBoolean(method, unsafe.objectFieldOffset(AccessibleObject.class, "override"), true);
    return method;
  }
}
