package dev.tacit.runtime.tune.rtm;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Loads the shim from the jar, through a temporary file that is gone again at once. */
final class ShimLoader {
  static final String RESOURCE = "META-INF/native/linux-x86_64/libtacit-rtm.so";

  private ShimLoader() {}

  /** Binds {@link Shim}'s natives. Returns null, or what went wrong and its remedy. */
  static @Nullable String load(ClassLoader jar, String folder) {
    try (InputStream shim = jar.getResourceAsStream(RESOURCE)) {
      if (shim == null) {
        return "this jar has no RTM shim; build it on x86-64 Linux with gcc installed";
      }
      loadCopy(shim.readAllBytes(), Path.of(folder).toAbsolutePath());
      return null;
    } catch (IOException | InvalidPathException | UnsupportedOperationException e) {
      return "the RTM shim cannot be written to "
          + folder
          + " ("
          + e
          + "); name a writable folder with -Djava.io.tmpdir";
    } catch (LinkageError | SecurityException e) {
      return "the RTM shim cannot be loaded from "
          + folder
          + " ("
          + e.getMessage()
          + "); if that folder forbids execution, name another with -Djava.io.tmpdir";
    }
  }

  private static void loadCopy(byte[] shim, Path folder) throws IOException {
    // Not createTempFile: it would set up the security providers before the application can.
    Path file = folder.resolve("tacit-rtm-" + Long.toHexString(System.nanoTime()) + ".so");
    OutputStream out =
        Channels.newOutputStream(
            Files.newByteChannel(
                file,
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                PosixFilePermissions.asFileAttribute(
                    PosixFilePermissions.fromString("rwx------"))));
    try {
      try (out) {
        out.write(shim);
      }
      loadQuietly(file.toString());
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private static void loadQuietly(String file) {
    try {
      Unrestricted.method(Runtime.class, "load0", Class.class, String.class)
          .invoke(Runtime.getRuntime(), Shim.class, file);
    } catch (InvocationTargetException e) {
      throw new LinkageError(String.valueOf(e.getCause()), e);
    } catch (ReflectiveOperationException e) {
      System.load(file);
    }
  }
}
