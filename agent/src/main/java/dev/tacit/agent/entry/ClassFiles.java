package dev.tacit.agent.entry;

import dev.tacit.runtime.core.diag.Log;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads the file of a class that may not be loaded yet. */
final class ClassFiles {
  private ClassFiles() {}

  /** Returns null if the loader has no such resource. */
  static byte @Nullable [] read(@Nullable ClassLoader loader, String internalName) {
    ClassLoader source = loader == null ? ClassLoader.getSystemClassLoader() : loader;
    try (InputStream in = source.getResourceAsStream(internalName.concat(".class"))) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException | RuntimeException e) {
      Log.debug("Cannot read " + internalName + ": " + e);
      return null;
    }
  }
}
