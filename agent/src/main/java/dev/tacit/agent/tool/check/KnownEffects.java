package dev.tacit.agent.tool.check;

import java.util.List;
import java.util.Set;

/** Which calls that leave the program are outside effects, by name alone. */
final class KnownEffects {
  private static final List<String> INPUT_OUTPUT =
      List.of(
          "java/io/",
          "java/net/",
          "java/nio/channels/",
          "java/nio/file/Files",
          "java/sql/",
          "javax/sql/",
          "java/util/logging/",
          "java/lang/System$Logger",
          "java/lang/Process",
          "java/lang/Thread.start",
          "java/lang/Thread.join",
          "java/lang/Thread.sleep",
          "java/lang/Thread.interrupt(",
          "java/lang/System.exit",
          "java/lang/Runtime.exec",
          "java/lang/Math.random",
          "java/lang/Object.wait",
          "java/lang/Object.notify",
          "org/slf4j/",
          "org/apache/logging/",
          "org/apache/commons/logging/",
          "jakarta/persistence/");

  /** Effects only on an object that the transaction did not make. */
  private static final List<String> LOCKING =
      List.of(
          "java/util/concurrent/",
          "java/util/Vector.",
          "java/util/Stack.",
          "java/util/Hashtable.",
          "java/util/Random.",
          "java/lang/StringBuffer.",
          "java/io/ByteArray",
          "java/io/String",
          "java/io/CharArray");

  private static final List<String> HARMLESS =
      List.of(
          "java/util/concurrent/TimeUnit.to",
          "java/util/concurrent/TimeUnit.convert",
          "java/util/concurrent/ThreadLocalRandom.",
          "java/util/concurrent/Callable.",
          "java/net/URI.");

  private KnownEffects() {}

  /** Tells whether the call is an effect, in a method that makes objects of these classes. */
  static boolean isEffect(String owner, String name, Set<String> madeHere) {
    String call = owner + "." + name + "(";
    if (name.equals("printStackTrace")) {
      return true;
    }
    if (matches(HARMLESS, call) || owner.endsWith("Exception")) {
      return false;
    }
    return matches(LOCKING, call)
        ? !madeHere.contains(owner) && !name.equals("<init>")
        : matches(INPUT_OUTPUT, call);
  }

  /** Tells whether objects of the class guard themselves, and so may be used anywhere. */
  static boolean guardsItself(String type) {
    return matches(LOCKING, type + ".");
  }

  private static boolean matches(List<String> prefixes, String call) {
    return prefixes.stream().anyMatch(call::startsWith);
  }
}
