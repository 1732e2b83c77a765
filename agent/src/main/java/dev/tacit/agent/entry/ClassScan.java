package dev.tacit.agent.entry;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.ClassReader;

/** A look at a class file's constant pool, cheap enough for every class that is loaded. */
final class ClassScan {
  static final String TACIT = "dev/tacit/Tacit";
  static final String EXECUTOR = "dev/tacit/PriorityExecutor";

  private static final int UTF8_TAG = 1;
  private static final byte[] TACIT_BYTES = utf8(TACIT);
  private static final byte[] EXECUTOR_BYTES = utf8(EXECUTOR);

  final ClassReader reader;
  final byte[] bytes;
  final String internalName;

  ClassScan(byte[] bytes) {
    this.reader = new ClassReader(bytes);
    this.bytes = bytes;
    this.internalName = reader.getClassName();
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  String name() {
    return internalName.replace('/', '.');
  }

  /** The internal names of the direct supertypes. */
  List<String> supertypes() {
    List<String> names = new ArrayList<>(Arrays.asList(reader.getInterfaces()));
    String parent = reader.getSuperName();
    if (parent != null) {
      names.add(parent);
    }
    return names;
  }

  /** Tells whether the class uses the API without being part of it. */
  boolean callsTacit() {
    return (mentions(TACIT_BYTES) || mentions(EXECUTOR_BYTES))
        && !(internalName.startsWith("dev/tacit/")
            && internalName.lastIndexOf('/') == "dev/tacit".length());
  }

  boolean mentions(byte[] wanted) {
    int count = reader.getItemCount();
    int lengthByte = (byte) wanted.length;
    for (int item = 1; item < count; item++) {
      int offset = reader.getItem(item);
      if (offset > 0
          && bytes[offset + 1] == lengthByte
          && bytes[offset - 1] == UTF8_TAG
          && reader.readUnsignedShort(offset) == wanted.length
          && Arrays.equals(
              bytes, offset + 2, offset + 2 + wanted.length, wanted, 0, wanted.length)) {
        return true;
      }
    }
    return false;
  }
}
