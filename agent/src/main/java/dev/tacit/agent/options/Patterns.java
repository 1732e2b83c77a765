package dev.tacit.agent.options;

import java.util.ArrayList;
import java.util.List;

/** The patterns of one option, which name classes, members or someone else's annotation. */
public final class Patterns {
  private final String key;
  private final List<Entry> entries;

  private Patterns(String key, List<Entry> entries) {
    this.key = key;
    this.entries = entries;
  }

  static Patterns parse(String key, String list, boolean classesOnly) throws OptionException {
    List<Entry> entries = new ArrayList<>();
    for (String item : list.split(";", -1)) {
      String text = item.strip();
      if (!text.isEmpty()) {
        entries.add(entry(key, text, classesOnly));
      }
    }
    return new Patterns(key, entries);
  }

  static Patterns none(String key) {
    return new Patterns(key, List.of());
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Tells whether the others are these very patterns, as after an attach that adds none. */
  boolean areSameAs(Patterns others) {
    return entries.equals(others.entries);
  }

  Patterns plus(Patterns more) {
    List<Entry> all = new ArrayList<>(entries);
    for (Entry added : more.entries) {
      if (entries.stream().noneMatch(entry -> entry.text.equals(added.text))) {
        all.add(added);
      }
    }
    return new Patterns(key, all);
  }

  /** The annotations' type descriptors. */
  public List<String> annotationDescriptors() {
    List<String> descriptors = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.annotation) {
        // Any of the last dots may stand for the dollar of a nested annotation.
        char[] name = entry.text.substring(1).replace('.', '/').toCharArray();
        descriptors.add("L" + new String(name) + ";");
        for (int i = name.length - 1; i >= 0; i--) {
          if (name[i] == '/') {
            name[i] = '$';
            descriptors.add("L" + new String(name) + ";");
          }
        }
      }
    }
    return descriptors;
  }

  /** Tells whether some pattern names this class, whatever it says about members. */
  public boolean concerns(String className) {
    for (Entry entry : entries) {
      if (!entry.annotation && entry.matchesType(className)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether a pattern names the class as a whole: with no member, or with {@code #*}. */
  public boolean matchesClass(String className) {
    return matchesMember(className, "*");
  }

  /** Tells whether a pattern names the member by more than {@code #*}. */
  public boolean namesMember(String className, String member) {
    // Kotlin adds a dash and a hash to the name of a function that takes a value class.
    int dash = member.indexOf('-');
    String written = dash < 0 ? member : member.substring(0, dash);
    boolean found = false;
    for (Entry entry : entries) {
      found |=
          !entry.annotation
              && !entry.member.equals("*")
              && entry.matchesType(className)
              && entry.hit(glob(entry.member, member) || glob(entry.member, written));
    }
    return found;
  }

  public boolean matchesAnnotation(String annotationName) {
    boolean found = false;
    for (Entry entry : entries) {
      found |= entry.annotation && entry.hit(entry.type.equals(annotationName.replace('$', '.')));
    }
    return found;
  }

  /** The patterns that have matched nothing so far, as {@code key=pattern}. */
  public List<String> unmatched() {
    List<String> idle = new ArrayList<>();
    for (Entry entry : entries) {
      if (!entry.matched) {
        idle.add(key + "=" + entry.text);
      }
    }
    return idle;
  }

  private boolean matchesMember(String className, String member) {
    boolean found = false;
    for (Entry entry : entries) {
      found |=
          !entry.annotation
              && entry.member.equals(member)
              && entry.hit(entry.matchesType(className));
    }
    return found;
  }

  private static Entry entry(String key, String text, boolean classesOnly) throws OptionException {
    boolean annotation = text.startsWith("@");
    int hash = text.indexOf('#');
    String type = text.substring(annotation ? 1 : 0, hash < 0 ? text.length() : hash);
    String member = hash < 0 ? "*" : text.substring(hash + 1);
    boolean valid =
        isName(type, true)
            && isName(member, false)
            && !(annotation && (hash >= 0 || type.contains("*")));
    if (!valid || (classesOnly && (annotation || !member.equals("*")))) {
      throw new OptionException(
          "'"
              + text
              + "' is not a pattern for "
              + key
              + "; write "
              + (classesOnly
                  ? "com.acme.Bank or com.acme.*"
                  : "com.acme.Bank#transfer, com.acme.Bank#*, com.acme.* or @com.acme.Annotation"));
    }
    if (key.equals("atomic") && !annotation && isInJdk(type)) {
      throw new OptionException(
          "option atomic cannot name '"
              + text
              + "', which is part of the JDK; select the methods that call it");
    }
    return new Entry(text, type.replace('$', '.'), member, annotation, key.equals("app"));
  }

  private static boolean isInJdk(String type) {
    String packageName = type.substring(0, Math.max(0, type.lastIndexOf('.')));
    boolean found = type.startsWith("java.");
    for (Module module : ModuleLayer.boot().modules()) {
      ClassLoader loader = module.getClassLoader();
      found |=
          (loader == null || loader == ClassLoader.getPlatformClassLoader())
              && module.getPackages().contains(packageName);
    }
    return found;
  }

  private static boolean isName(String name, boolean dotted) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (!Character.isJavaIdentifierPart(c) && c != '*' && c != '-' && !(dotted && c == '.')) {
        return false;
      }
    }
    return !name.isEmpty() && !name.startsWith(".") && !name.endsWith(".") && !name.contains("..");
  }

  /** Matches with {@code *} as the only wildcard, backtracking to the last star alone. */
  private static boolean glob(String pattern, String text) {
    int p = 0;
    int t = 0;
    int star = -1;
    int resume = 0;
    while (t < text.length()) {
      if (p < pattern.length() && pattern.charAt(p) == '*') {
        star = p++;
        resume = t;
      } else if (p < pattern.length() && pattern.charAt(p) == text.charAt(t)) {
        p++;
        t++;
      } else if (star >= 0) {
        p = star + 1;
        t = ++resume;
      } else {
        return false;
      }
    }
    while (p < pattern.length() && pattern.charAt(p) == '*') {
      p++;
    }
    return p == pattern.length();
  }

  private static final class Entry {
    final String text;
    final String type;
    final String member;
    final boolean annotation;
    final boolean coversAllBelow;
    volatile boolean matched;

    Entry(String text, String type, String member, boolean annotation, boolean coversAllBelow) {
      this.text = text;
      this.type = type;
      this.member = member;
      this.annotation = annotation;
      this.coversAllBelow = coversAllBelow;
    }

    boolean matchesType(String className) {
      String name = className.replace('$', '.');
      return glob(type, name) || (coversAllBelow && name.startsWith(type + "."));
    }

    boolean hit(boolean matches) {
      if (matches) {
        matched = true;
      }
      return matches;
    }
  }
}
