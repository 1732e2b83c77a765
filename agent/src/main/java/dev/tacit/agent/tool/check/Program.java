package dev.tacit.agent.tool.check;

import dev.tacit.agent.analysis.Declaration;
import dev.tacit.agent.analysis.ParsedMember;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes under check, parsed as they are needed, with their hierarchy. */
final class Program {
  /** A method in the program. Each exists once, so they are compared by identity. */
  static final class Method {
    final ClassNode owner;
    final MethodNode node;
    final Declaration declaration;

    private Method(ClassNode owner, MethodNode node) {
      this.owner = owner;
      this.node = node;
      this.declaration = ParsedMember.of(owner, node);
    }

    boolean is(int flags) {
      return declaration.is(flags);
    }

    /** A place in this method, as a stack trace shows it. */
    String at(int line) {
      return this
          + "("
          + Objects.requireNonNullElse(owner.sourceFile, "Unknown Source")
          + (line > 0 ? ":" + line : "")
          + ")";
    }

    @Override
    public String toString() {
      return owner.name.replace('/', '.') + "." + node.name;
    }
  }

  private final Map<String, byte[]> files;
  private final Map<String, ClassNode> parsed = new HashMap<>();
  private final Map<String, Map<String, Method>> methods = new HashMap<>();
  private final Map<String, List<String>> subtypes = new HashMap<>();

  Program(Map<String, byte[]> files) {
    this.files = files;
    files.forEach(
        (name, bytes) ->
            supertypes(name)
                .forEach(
                    supertype ->
                        subtypes.computeIfAbsent(supertype, none -> new ArrayList<>()).add(name)));
  }

  /** The class, or null if it is not part of the program. */
  @Nullable ClassNode type(String name) {
    byte[] bytes = files.get(name);
    return bytes == null ? null : parsed.computeIfAbsent(name, absent -> parse(name, bytes));
  }

  /** The methods that a class declares, by name and descriptor. */
  Map<String, Method> methodsOf(String name) {
    ClassNode type = type(name);
    return type == null
        ? Map.of()
        : methods.computeIfAbsent(
            name,
            absent -> {
              Map<String, Method> declared = new LinkedHashMap<>();
              type.methods.forEach(
                  node -> declared.put(node.name + node.desc, new Method(type, node)));
              return declared;
            });
  }

  /** What a call may run: the method that it names, and for a virtual call each override. */
  Set<Method> targets(String owner, String signature, boolean virtual) {
    Set<Method> found = new LinkedHashSet<>();
    for (String receiver :
        virtual && files.containsKey(owner)
            ? closure(owner, name -> subtypes.getOrDefault(name, List.of()))
            : Set.of(owner)) {
      lineage(receiver).stream()
          .map(name -> methodsOf(name).get(signature))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(found::add);
    }
    return found;
  }

  /** The class, then its supertypes as far as the program has them, nearest first. */
  Set<String> lineage(String name) {
    return closure(name, this::supertypes);
  }

  private List<String> supertypes(String name) {
    byte[] bytes = files.get(name);
    if (bytes == null) {
      return List.of();
    }
    ClassReader reader = new ClassReader(bytes);
    return Stream.concat(
            Stream.ofNullable(reader.getSuperName()), Stream.of(reader.getInterfaces()))
        .toList();
  }

  static <T> Set<T> closure(T start, Function<T, Collection<T>> next) {
    return closureOfAll(List.of(start), next);
  }

  static <T> Set<T> closureOfAll(Collection<T> starts, Function<T, Collection<T>> next) {
    Set<T> found = new LinkedHashSet<>(starts);
    for (Deque<T> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
      next.apply(open.poll()).stream().filter(found::add).forEach(open::add);
    }
    return found;
  }

  private static ClassNode parse(String name, byte[] bytes) {
    ClassNode node = new ClassNode();
    try {
      new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(name + ".class is not a valid class file", e);
    }
    return node;
  }
}
