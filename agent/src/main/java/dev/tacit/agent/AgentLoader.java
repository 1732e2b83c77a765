package dev.tacit.agent;

import dev.tacit.runtime.core.diag.StackRoom;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** Loads the agent from its jar, apart from the application and its copies of any library. */
final class AgentLoader extends ClassLoader {
  private static final String NAME = "tacit";

  static {
    registerAsParallelCapable();
  }

  final JarFile jar;
  private final File file;

  /** Set once the boot loader has the engine. Until then this class must not use it. */
  volatile boolean hasEngine;

  AgentLoader(File file) throws IOException {
    super(NAME, getPlatformClassLoader());
    this.file = file;
    this.jar = new JarFile(file, false);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (hasEngine) {
      requireRoom();
    }
    try (InputStream in = getResourceAsStream(name.replace('.', '/').concat(".class"))) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  /** A class that fails to load can be loaded again, but not one that fails to initialise. */
  private void requireRoom() {
    try {
      StackRoom.forLinking();
    } catch (VirtualMachineError noRoom) {
      for (StackTraceElement frame : new Throwable().getStackTrace()) {
        if (frame.getMethodName().equals("<clinit>") && NAME.equals(frame.getClassLoaderName())) {
          return; // That initialiser is using the room which was found for it.
        }
      }
      throw noRoom;
    }
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    JarEntry entry = jar.getJarEntry(name);
    try {
      return entry == null ? super.getResourceAsStream(name) : jar.getInputStream(entry);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected @Nullable URL findResource(String name) {
    try {
      return jar.getEntry(name) == null
          ? null
          : URI.create("jar:" + file.toURI() + "!/" + name).toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
