package dev.tacit.it.loading;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads classes of the tests' class path without loading them. */
final class ClassFile {
  private ClassFile() {}

  static byte[] of(String className) {
    try (InputStream in =
        ClassLoader.getSystemResourceAsStream(className.replace('.', '/') + ".class")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
