package dev.tacit.agent.analysis;

import dev.tacit.agent.classes.Erasure;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Reads {@code jdk.table}, whose head describes its rows, and answers from it. */
public final class JdkTable {
  private static final Set<String> TRAITS =
      Set.of(
          "plain",
          "foreign",
          "elide",
          "untracked",
          "atomics",
          "open",
          "io",
          "locks",
          "harmless",
          "bounded");
  private static final Set<String> COLLECTIONS =
      Set.of(
          "java.util.Collection",
          "java.util.List",
          "java.util.Set",
          "java.util.Map",
          "java.util.SortedSet",
          "java.util.SortedMap");

  /** What the patterns that end in {@code **} begin with. Filled while the rows are read. */
  private static final List<String> PREFIXES = new ArrayList<>();

  /** The words of each row, by its pattern. */
  private static final Map<String, List<String>> ROWS = read();

  private JdkTable() {}

  public static Treatment treatment(Declaration method, String callerPackage) {
    List<String> patterns = patterns(method);
    patterns.add(0, patterns.get(1) + "<" + callerPackage);
    for (String pattern : patterns) {
      List<String> words = ROWS.get(pattern);
      if (words != null && !TRAITS.contains(words.get(0))) {
        boolean general = pattern.indexOf('#') < 0;
        return general
                && words.get(0).equals("cache")
                && (takesCollection(method) || isAnonymous(method.className()))
            ? twin(method)
            : treatment(words, method);
      }
    }
    return twin(method);
  }

  public static boolean isPlain(Class<?> type) {
    for (String pattern : patterns(type.getName())) {
      List<String> words = ROWS.getOrDefault(pattern, List.of());
      if (words.contains("plain") || words.contains("foreign")) {
        return words.contains("plain");
      }
    }
    return false;
  }

  public static boolean isValue(String className) {
    return ROWS.getOrDefault(className, List.of()).contains("value");
  }

  /** Tells whether anyone may subclass the value class. */
  public static boolean isOpenValue(String className) {
    return ROWS.getOrDefault(className, List.of()).contains("open");
  }

  /** Tells whether every object of the class is immutable. */
  public static boolean isClosedValue(String className) {
    return isValue(className) && !isOpenValue(className);
  }

  public static boolean isUntracked(Declaration field) {
    return isValue(field.className()) || anyHas(patterns(field), "untracked");
  }

  public static boolean isBounded(String className, String method) {
    return anyHas(List.of(className + "#" + method, className), "bounded");
  }

  public static boolean hasAtomicVariables(Class<?> type) {
    return anyHas(patterns(type.getName()), "atomics");
  }

  public static boolean elidesMonitors(Class<?> type) {
    return Throwable.class.isAssignableFrom(type) || anyHas(patterns(type.getName()), "elide");
  }

  /** Whether a call has an outside effect, as far as its name tells. */
  public enum Forecast {
    NONE,
    /** Only on an object that the transaction did not make. */
    LOCKS,
    EFFECT
  }

  /** For a reader who does not follow the call. A transaction follows it, and finds out. */
  public static Forecast forecast(String className, String method) {
    List<String> patterns = patterns(className);
    patterns.add(0, className + "#" + method);
    for (String pattern : patterns) {
      List<String> words = ROWS.getOrDefault(pattern, List.of());
      if (words.contains("harmless")) {
        return Forecast.NONE;
      } else if (words.contains("locks")) {
        return Forecast.LOCKS;
      } else if (words.contains("io")) {
        return Forecast.EFFECT;
      }
    }
    return Forecast.NONE;
  }

  public static boolean guardsItself(String className) {
    return anyHas(patterns(className), "locks");
  }

  public static boolean isCallerSensitive(Declaration method) {
    return method.annotations().contains("jdk.internal.reflect.CallerSensitive");
  }

  /** The JVM tells the caller only to the original of a caller-sensitive method. */
  static boolean canBeTwinned(Declaration method) {
    return !method.is(Opcodes.ACC_NATIVE) && !isCallerSensitive(method);
  }

  private static Treatment treatment(List<String> words, Declaration method) {
    return switch (words.get(0)) {
      case "twin" -> twin(method);
      case "value" -> ofValueClass(method);
      case "intrinsic" -> new Treatment(Treatment.Kind.INTRINSIC, words.get(1));
      case "substitute" -> new Treatment(Treatment.Kind.SUBSTITUTE, words.get(1));
      default -> new Treatment(Treatment.Kind.valueOf(words.get(0).toUpperCase(Locale.ROOT)), "");
    };
  }

  /** The unknown is an outside effect, never unprotected. */
  private static Treatment twin(Declaration method) {
    return canBeTwinned(method) ? Treatment.TWIN : Treatment.EFFECT;
  }

  private static Treatment ofValueClass(Declaration method) {
    Type result = Type.getReturnType(method.descriptor());
    boolean closed = isImmutable(result) || result.getSort() == Type.ARRAY;
    boolean open = !method.is(Opcodes.ACC_STATIC) && isOpenValue(method.className());
    for (Type parameter : Type.getArgumentTypes(method.descriptor())) {
      closed &= isImmutable(parameter);
      open |= isOpenValue(parameter.getClassName());
    }
    // These only look at another value of their own class. Dates also compare with users' dates.
    boolean compares =
        !method.is(Opcodes.ACC_STATIC)
            && method.descriptor().startsWith("(Ljava/lang/Object;)")
            && (method.name().equals("equals")
                || (method.name().equals("compareTo")
                    && method.className().startsWith("java.lang.")));
    if (!closed && !compares) {
      return twin(method);
    }
    if (open) {
      return new Treatment(Treatment.Kind.INTRINSIC, "OpenValues");
    }
    return result.getSort() == Type.ARRAY ? Treatment.NEW : Treatment.RAW;
  }

  private static boolean takesCollection(Declaration method) {
    for (Type parameter : Type.getArgumentTypes(method.descriptor())) {
      if (COLLECTIONS.contains(parameter.getClassName())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAnonymous(String className) {
    int last = className.lastIndexOf('$') + 1;
    return last > 0 && last < className.length() && Character.isDigit(className.charAt(last));
  }

  private static boolean isImmutable(Type type) {
    return !Erasure.isReference(type) || isValue(type.getClassName());
  }

  private static boolean anyHas(List<String> patterns, String trait) {
    for (String pattern : patterns) {
      if (ROWS.getOrDefault(pattern, List.of()).contains(trait)) {
        return true;
      }
    }
    return false;
  }

  private static List<String> patterns(Declaration member) {
    String named = member.className() + "#" + member.name();
    String descriptor = member.descriptor();
    List<String> patterns = patterns(member.className());
    patterns.addAll(
        0, List.of(named + descriptor.substring(0, descriptor.indexOf(')') + 1), named));
    return patterns;
  }

  /** The patterns that cover a class, the most specific first. */
  private static List<String> patterns(String className) {
    int nested = className.indexOf('$');
    List<String> patterns =
        new ArrayList<>(
            List.of(className, (nested < 0 ? className : className.substring(0, nested)) + "*"));
    for (String prefix : PREFIXES) {
      if (className.startsWith(prefix)) {
        patterns.add(prefix + "**");
      }
    }
    for (int dot = className.lastIndexOf('.'); dot > 0; dot = className.lastIndexOf('.', dot - 1)) {
      patterns.add(className.substring(0, dot + 1) + "*");
    }
    return patterns;
  }

  private static Map<String, List<String>> read() {
    Map<String, List<String>> rows = new HashMap<>();
    try (InputStream in = Objects.requireNonNull(JdkTable.class.getResourceAsStream("jdk.table"))) {
      for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n", -1)) {
        int colon = line.indexOf(':');
        if (colon > 0 && !line.startsWith("#")) {
          addRows(
              rows,
              List.of(line.substring(0, colon).split(" ", -1)),
              line.substring(colon + 1).strip());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  private static void addRows(Map<String, List<String>> rows, List<String> words, String patterns) {
    String owner = "";
    for (String pattern : patterns.split(" ", -1)) {
      int hash = pattern.indexOf('#');
      owner = hash == 0 ? owner : hash < 0 ? pattern : pattern.substring(0, hash);
      String key = hash == 0 ? owner + pattern : pattern;
      if (key.endsWith("**")) {
        PREFIXES.add(key.substring(0, key.length() - 2));
      }
      List<String> all = new ArrayList<>(rows.getOrDefault(key, List.of()));
      all.addAll(TRAITS.contains(words.get(0)) ? all.size() : 0, words);
      rows.put(key, all);
    }
  }
}
