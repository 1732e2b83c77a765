package dev.tacit.agent.options;

import org.jspecify.annotations.Nullable;

/** Tells an old JVM from a supported one. It is compiled for Java 8, so that an old one runs it. */
public final class JavaVersion {
  private static final int OLDEST = 17;

  private JavaVersion() {}

  /** Why this JVM cannot run Tacit, or null if it can. */
  public static @Nullable String problem() {
    return problemWith(System.getProperty("java.specification.version"));
  }

  /** The same for a JVM with this {@code java.specification.version}, which is 1.8 for Java 8. */
  public static @Nullable String problemWith(String version) {
    String feature = version.substring(version.indexOf('.') + 1);
    return Integer.parseInt(feature) >= OLDEST
        ? null
        : "Java " + feature + " is too old; Tacit needs Java " + OLDEST + " or later";
  }
}
