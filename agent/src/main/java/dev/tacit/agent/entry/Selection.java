package dev.tacit.agent.entry;

import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.options.Options;
import dev.tacit.agent.options.Patterns;
import dev.tacit.runtime.core.diag.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Which methods have been made atomic, and which packages are the application. */
public final class Selection implements ClassBytes.Entries {
  private static final Set<String> HOSTING_PREFIXES =
      Set.of(
          "io.github",
          "com.github",
          "io.gitlab",
          "com.gitlab",
          "org.bitbucket",
          "net.sf",
          "net.sourceforge",
          "uk.co",
          "uk.ac",
          "uk.org",
          "jp.co",
          "au.com",
          "br.com",
          "nz.co",
          "za.co",
          "cn.com",
          "kr.co");
  private static final Set<String> LONG_TOP_DOMAINS =
      Set.of(
          "com", "org", "net", "edu", "gov", "dev", "app", "biz", "xyz", "info", "tech", "cloud");

  private final PerLoader<Rewritten> rewritten = new PerLoader<>();
  private final Set<String> roots = ConcurrentHashMap.newKeySet();
  private final Set<String> warnings = ConcurrentHashMap.newKeySet();
  private volatile State state;
  private volatile boolean mayNeedInvisibleAnnotations;

  /** The options in force, and what is known of classes under them. */
  public static final class State {
    private final Options options;
    private final @Nullable Ancestry ancestry;

    private State(Options options, @Nullable Ancestry ancestry) {
      this.options = options;
      this.ancestry = ancestry;
    }
  }

  private record Rewritten(Map<String, AtomicSpec> methods, Additions additions, State under) {}

  /** Selects nothing, not even annotated methods, until a {@link Survey} is adopted. */
  public Selection() {
    state = new State(Options.none(), null);
  }

  public Selection(Options options) {
    state = new State(options, new Ancestry(options.atomic()));
  }

  public Options options() {
    return state.options;
  }

  public State state() {
    return state;
  }

  /** Takes options that select the same methods. */
  public void adjust(Options later) {
    state = new State(later, state.ancestry);
  }

  /** Goes back to an earlier state, and returns the classes that were rewritten under this one. */
  public List<Class<?>> restore(State earlier, Class<?>[] loaded) {
    State abandoned = state;
    state = earlier;
    List<Class<?>> changed = new ArrayList<>();
    for (Class<?> type : loaded) {
      Rewritten known = rewritten.get(type.getClassLoader(), type.getName());
      if (known != null && known.under == abandoned) {
        changed.add(type);
      }
    }
    return changed;
  }

  /** How the method is atomic, or null if its entry has not been rewritten. */
  public @Nullable AtomicSpec spec(Class<?> owner, String name, String descriptor) {
    Rewritten known = rewritten.get(owner.getClassLoader(), owner.getName());
    return known == null ? null : known.methods.get(name + descriptor);
  }

  @Override
  public Set<String> entriesOf(Class<?> type) {
    return atomicMethods(type.getClassLoader(), type.getName()).keySet();
  }

  public boolean isApplication(String className) {
    Patterns named = options().app();
    return named.isEmpty() ? roots.contains(rootOf(className)) : named.matchesClass(className);
  }

  /**
   * The root package that a class belongs to: {@code com.acme}, {@code io.github.acme}, {@code
   * shop}.
   */
  public static String rootOf(String className) {
    List<String> names = List.of(className.split("\\.", -1));
    int depth = 1;
    if (names.get(0).length() == 2 || LONG_TOP_DOMAINS.contains(names.get(0))) {
      depth =
          names.size() > 1 && HOSTING_PREFIXES.contains(names.get(0) + "." + names.get(1)) ? 3 : 2;
    }
    return String.join(".", names.subList(0, Math.min(depth, names.size() - 1)));
  }

  /** Null while nothing is selected. */
  @Nullable Ancestry ancestry() {
    return state.ancestry;
  }

  void prepareFor(Options options) {
    if (options.namesAnnotations()) {
      mayNeedInvisibleAnnotations = true;
    }
  }

  boolean mayNeedInvisibleAnnotations() {
    return mayNeedInvisibleAnnotations;
  }

  void adopt(Options options, Ancestry ancestry) {
    state = new State(options, ancestry);
  }

  void record(
      @Nullable ClassLoader loader,
      String className,
      Map<String, AtomicSpec> methods,
      Additions additions) {
    rewritten.put(loader, className, new Rewritten(methods, additions, state));
  }

  Map<String, AtomicSpec> atomicMethods(@Nullable ClassLoader loader, String className) {
    Rewritten known = rewritten.get(loader, className);
    return known == null ? Map.of() : known.methods;
  }

  Additions additions(@Nullable ClassLoader loader, String className) {
    Rewritten known = rewritten.get(loader, className);
    return known == null ? Additions.NONE : known.additions;
  }

  boolean hasWarned(String warning) {
    return warnings.contains(warning);
  }

  void warnOnce(String warning) {
    if (warnings.add(warning)) {
      Log.warn(warning);
    }
  }

  /** Counts the class's root package as the application's, and tells whether that is news. */
  boolean addRootOf(String className) {
    String root = rootOf(className);
    // The JDK puts dynamic proxies into packages of its own, which are nobody's application.
    boolean added =
        options().app().isEmpty()
            && !className.startsWith("jdk.proxy")
            && !className.startsWith("com.sun.proxy.")
            && roots.add(root);
    if (added) {
      Log.info(
          "The application includes "
              + (root.isEmpty() ? "the unnamed package" : root)
              + ", because of "
              + className);
    }
    return added;
  }
}
