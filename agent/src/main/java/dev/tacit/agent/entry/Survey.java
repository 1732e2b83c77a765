package dev.tacit.agent.entry;

import dev.tacit.agent.classes.ClassBytes;
import dev.tacit.agent.options.Options;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * What new options would mean for the classes that are already loaded. Taking it changes nothing.
 */
public final class Survey {
  /** A method that is about to get an entry, and the lines of the body that it has until then. */
  public record Body(String className, String method, Set<Integer> lines) {}

  private final Instrumentation instrumentation;
  private final ClassBytes bytes;
  private final Selection selection;
  private final Options options;
  private final Ancestry ancestry;
  private final boolean isFirst;

  private final Set<Class<?>> visited = new HashSet<>();
  private final Set<Class<?>> toRewrite = new LinkedHashSet<>();
  private final List<String> callersOfTacit = new ArrayList<>();
  private final List<Body> bodies = new ArrayList<>();
  private final List<String> obstacles = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  public Survey(
      Instrumentation instrumentation, ClassBytes bytes, Selection selection, Options options) {
    this.instrumentation = instrumentation;
    this.bytes = bytes;
    this.selection = selection;
    this.options = options;
    this.ancestry = new Ancestry(options.atomic());
    this.isFirst = selection.ancestry() == null;
    selection.prepareFor(options);
  }

  /** Looks at every class that has been loaded since the last call. */
  public void extend() {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      visit(type);
    }
  }

  /** From now on, classes that are loaded or retransformed follow the new options. */
  public void adopt() {
    selection.adopt(options, ancestry);
  }

  /** Acts on what was found in classes that need no rewriting. */
  public void conclude(StaleTwins twins) {
    for (String warning : warnings) {
      selection.warnOnce(warning);
    }
    for (String name : callersOfTacit) {
      if (selection.addRootOf(name)) {
        twins.joinedApplication(Selection.rootOf(name));
      }
    }
  }

  public List<Class<?>> toRewrite() {
    return List.copyOf(toRewrite);
  }

  public List<Body> bodies() {
    return bodies;
  }

  /** Why selected methods cannot be protected, if any cannot. */
  public List<String> obstacles() {
    return obstacles;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Supertypes come first, so that those without a resource are known to their subtypes. */
  private void visit(@Nullable Class<?> type) {
    if (type == null
        || EntryTransformer.isJdk(type.getModule(), type.getClassLoader())
        || type.isArray()
        || type.isHidden()
        || EntryTransformer.isOwn(type.getClassLoader(), type.getName())
        || !visited.add(type)) {
      return;
    }
    visit(type.getSuperclass());
    for (Class<?> implemented : type.getInterfaces()) {
      visit(implemented);
    }
    try {
      examine(type);
    } catch (RuntimeException | LinkageError e) {
      obstacles.add(type.getName() + " cannot be examined: " + e);
    }
  }

  private void examine(Class<?> type) {
    if (ApiRedirect.isApi(type.getName())) {
      if (isFirst) {
        toRewrite.add(type);
      }
      return;
    }
    if (isFirst && EngineDelegation.mayOverride(type) && instrumentation.isModifiableClass(type)) {
      toRewrite.add(type);
    }
    ClassLoader loader = type.getClassLoader();
    byte[] file = ClassFiles.read(loader, type.getName().replace('.', '/'));
    file = file != null ? file : bytes.of(type);
    if (file == null) {
      if (ancestry.patterns.concerns(type.getName())) {
        obstacles.add(type.getName() + " cannot be read");
      }
      return;
    }
    ClassScan scan = new ClassScan(file);
    if (scan.callsTacit()) {
      callersOfTacit.add(type.getName());
    }
    if (ancestry.mayHaveAtomicMethods(loader, scan, new ArrayList<>())) {
      plan(type, Objects.requireNonNullElse(bytes.of(type), file));
    }
  }

  private void plan(Class<?> type, byte[] running) {
    ClassLoader loader = type.getClassLoader();
    Findings found = AtomicFinder.find(ancestry, loader, new ClassScan(running));
    found.methods.keySet().removeAll(selection.atomicMethods(loader, type.getName()).keySet());
    for (String warning : found.warnings) {
      if (!selection.hasWarned(warning)) {
        warnings.add(warning);
      }
    }
    if (found.methods.isEmpty()) {
      return;
    }
    toRewrite.add(type);
    if (!instrumentation.isModifiableClass(type)) {
      obstacles.add("the JVM does not let " + type.getName() + " be rewritten");
    }
    for (Additions.Forwarder missing : found.forwarders) {
      obstacles.add(
          String.format(
              "%s.%s cannot be atomic: it is inherited, and a loaded class cannot be given an"
                  + " override. Select the inherited method too.",
              type.getName(), missing.name()));
    }
    ClassNode file = new ClassNode();
    new ClassReader(running).accept(file, ClassReader.SKIP_FRAMES);
    for (MethodNode method : file.methods) {
      AtomicSpec spec = found.methods.get(method.name + method.desc);
      if (spec != null && spec.refusal() != null) {
        obstacles.add(spec.refusal());
      } else if (spec != null) {
        bodies.add(new Body(type.getName(), method.name, linesOf(method)));
      }
    }
  }

  private static Set<Integer> linesOf(MethodNode method) {
    Set<Integer> lines = new HashSet<>();
    for (AbstractInsnNode each : method.instructions) {
      if (each instanceof LineNumberNode number) {
        lines.add(number.line);
      }
    }
    return lines;
  }
}
