package dev.tacit.agent.tool.check;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** The class files of some jars and folders. It serves them as resources, and defines none. */
final class Inputs extends ClassLoader {
  static final int MAX_CLASS_BYTES = 16 << 20;
  static final long MAX_TOTAL_BYTES = 512L << 20;
  static final int MAX_ENTRIES = 500_000;

  private final Map<String, byte[]> classes = new TreeMap<>();
  private long totalBytes;
  private int entries;

  Inputs() {
    super(getPlatformClassLoader());
  }

  /** Reads a jar, with the jars directly inside it, or a folder. The first copy of a class wins. */
  void add(Path path) throws IOException {
    if (!Files.exists(path)) {
      throw new java.nio.file.NoSuchFileException(path.toString());
    }
    int before = entries;
    try {
      if (Files.isDirectory(path)) {
        addFolder(path);
      } else {
        addJar(path);
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new IOException("cannot check " + path + ": " + e.getMessage(), e);
    }
    if (entries == before) {
      throw new IOException("cannot check " + path + ": it is empty");
    }
  }

  /** The bytes, by internal name. */
  Map<String, byte[]> all() {
    return classes;
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    byte[] bytes = classes.get(name.replaceFirst("\\.class$", ""));
    return bytes == null
        ? super.getResourceAsStream(name)
        : new java.io.ByteArrayInputStream(bytes);
  }

  private void addFolder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Iterator<Path> each = files.filter(Files::isRegularFile).iterator(); each.hasNext(); ) {
        Path file = each.next();
        try (InputStream in = Files.newInputStream(file)) {
          addEntry(folder.relativize(file).toString(), in);
        }
      }
    }
  }

  private void addJar(Path jar) throws IOException {
    try (ZipFile zip = open(jar)) {
      checkSize(
          zip.size(),
          zip.stream()
              .filter(entry -> entry.getName().endsWith(".class"))
              .mapToLong(ZipEntry::getSize)
              .sum());
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          if (entry.getName().endsWith(".jar")) {
            addNested(entry.getName(), new ZipInputStream(in));
          } else {
            addEntry(entry.getName(), in);
          }
        }
      }
    }
  }

  private static ZipFile open(Path jar) throws IOException {
    try {
      return new ZipFile(jar.toFile());
    } catch (java.util.zip.ZipException e) {
      throw new IOException("it is not a jar, or is cut off (" + e.getMessage() + ")", e);
    }
  }

  private void addNested(String jar, ZipInputStream zip) throws IOException {
    byte[] skipped = new byte[1 << 16];
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      addEntry(jar + "!/" + entry.getName(), zip);
      // A stream can only pass an entry by inflating it, so that counts too.
      for (int read = zip.read(skipped); read >= 0; read = zip.read(skipped)) {
        totalBytes += read;
        checkSize(entries, totalBytes);
      }
    }
  }

  private void addEntry(String name, InputStream in) throws IOException {
    checkSize(++entries, totalBytes);
    if (!name.endsWith(".class") || name.endsWith("module-info.class")) {
      return;
    }
    byte[] bytes = in.readNBytes(MAX_CLASS_BYTES + 1);
    if (bytes.length > MAX_CLASS_BYTES) {
      throw new IOException(
          name + " is larger than the limit of " + (MAX_CLASS_BYTES >> 20) + " MiB for a class");
    }
    totalBytes += bytes.length;
    try {
      classes.putIfAbsent(new ClassReader(bytes).getClassName(), bytes);
    } catch (RuntimeException e) {
      throw new IOException(name + " is not a valid class file", e);
    }
  }

  private static void checkSize(long entryCount, long bytes) throws IOException {
    if (entryCount > MAX_ENTRIES || bytes > MAX_TOTAL_BYTES) {
      throw new IOException(
          "the input is past the limit of "
              + MAX_ENTRIES
              + " entries or "
              + (MAX_TOTAL_BYTES >> 20)
              + " MiB unpacked");
    }
  }
}
