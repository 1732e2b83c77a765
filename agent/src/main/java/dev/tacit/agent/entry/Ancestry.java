package dev.tacit.agent.entry;

import dev.tacit.agent.classes.ConstantPools;
import dev.tacit.agent.options.Patterns;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells which classes may have atomic methods under one list of patterns, their own or inherited. A
 * class is transformed before its supertypes are loaded, so those are read as resources, once.
 */
final class Ancestry {
  static final String ATOMIC = "dev.tacit.annotations.Atomic";

  private static final byte[] UNMARKED = {};

  final Patterns patterns;

  private final List<byte[]> annotations = new ArrayList<>();

  /** The bytes of each class that is not known to be plain, since not all have a resource. */
  private final PerLoader<byte[]> seen = new PerLoader<>();

  Ancestry(Patterns patterns) {
    this.patterns = patterns;
    annotations.add(ClassScan.utf8("L" + ATOMIC.replace('.', '/') + ";"));
    for (String descriptor : patterns.annotationDescriptors()) {
      annotations.add(ClassScan.utf8(descriptor));
    }
  }

  /** Adds to {@code unread} each supertype that the answer could not take into account. */
  boolean mayHaveAtomicMethods(@Nullable ClassLoader loader, ClassScan scan, List<String> unread) {
    int unreadBefore = unread.size();
    boolean marked = !patterns.isEmpty() && patterns.concerns(scan.name());
    for (byte[] annotation : annotations) {
      marked |= scan.mentions(annotation);
    }
    for (String supertype : scan.supertypes()) {
      marked |= mayHaveAtomicMethods(loader, supertype, unread);
    }
    boolean plain = !marked && unread.size() == unreadBefore;
    seen.put(loader, scan.internalName, plain ? UNMARKED : scan.bytes);
    return marked;
  }

  boolean mayHaveAtomicMethods(
      @Nullable ClassLoader loader, String internalName, List<String> unread) {
    if (internalName.startsWith("java/") || seen.get(loader, internalName) == UNMARKED) {
      return false;
    }
    byte[] bytes = bytesOf(loader, internalName);
    if (bytes != null) {
      return mayHaveAtomicMethods(loader, new ClassScan(bytes), unread);
    }
    if (seenByParents(loader, internalName) == null) {
      unread.add(internalName);
    }
    return false;
  }

  /** Tells whether a pattern or an annotation may select a method that the class itself has. */
  boolean marks(Class<?> type) {
    boolean marked = !patterns.isEmpty() && patterns.concerns(type.getName());
    for (byte[] annotation : annotations) {
      marked |= ConstantPools.mentions(type, new String(annotation, StandardCharsets.UTF_8));
    }
    return marked;
  }

  /** A class file as the loader would find it. */
  byte @Nullable [] bytesOf(@Nullable ClassLoader loader, String internalName) {
    byte[] bytes = seen.get(loader, internalName);
    if (bytes == null || bytes == UNMARKED) {
      bytes = ClassFiles.read(loader, internalName);
    }
    if (bytes == null) {
      bytes = seenByParents(loader, internalName);
    }
    return bytes == UNMARKED ? null : bytes;
  }

  private byte @Nullable [] seenByParents(@Nullable ClassLoader loader, String internalName) {
    for (ClassLoader each = loader; each != null; each = each.getParent()) {
      byte[] known = seen.get(each.getParent(), internalName);
      if (known != null) {
        return known;
      }
    }
    return null;
  }
}
