package dev.tacit.agent;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;

/**
 * Initialises the engine's classes, and those of the JDK that they name, while there is room. An
 * initialiser that runs out of heap or stack has failed for good, and the engine cannot first check
 * for room: it must wait and roll back exactly when there is none.
 */
final class EarlyInitialisation {
  private static final int CLASS_TAG = 7;

  /** Bootstrap methods are slow to start. The pool reads properties that a program may yet set. */
  private static final List<String> LEFT_ALONE =
      List.of("java/lang/runtime/", "java/lang/invoke/", "java/util/concurrent/ForkJoin");

  private final Set<String> names = new HashSet<>();

  /** Takes one of the engine's class files. */
  void add(ClassReader file) {
    char[] buffer = new char[file.getMaxStringLength()];
    int count = file.getItemCount();
    for (int item = 1; item < count; item++) {
      int offset = file.getItem(item);
      if (offset > 0 && file.readByte(offset - 1) == CLASS_TAG) {
        names.add(file.readUTF8(offset, buffer));
      }
    }
  }

  void run() throws ClassNotFoundException {
    for (String name : names) {
      if (!isLeftAlone(name)) {
        Class.forName(name.replace('/', '.'), true, null);
      }
    }
    // A check for room may itself need a stack trace, and follows a look-up by class.
    StackTraceElement[] unused = new Throwable().getStackTrace();
    new ClassValue<Class<?>>() {
      @Override
      protected Class<?> computeValue(Class<?> type) {
        return type;
      }
    }.get(EarlyInitialisation.class);
  }

  private static boolean isLeftAlone(String name) {
    for (String prefix : LEFT_ALONE) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
