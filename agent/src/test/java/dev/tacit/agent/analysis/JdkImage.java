package dev.tacit.agent.analysis;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes of some JDK's {@code java.base}, which need not be the JDK that runs. */
final class JdkImage {
  /** Each exists once, so they are compared by identity. */
  static final class Method {
    final ClassNode owner;
    final MethodNode node;
    final ParsedMember declaration;
    final Treatment treatment;

    private Method(ClassNode owner, MethodNode node) {
      this.owner = owner;
      this.node = node;
      this.declaration = ParsedMember.of(owner, node);
      this.treatment = JdkTable.treatment(declaration, "");
    }
  }

  private final Map<String, ClassNode> classes = new HashMap<>();
  private final Map<String, Method> methods = new LinkedHashMap<>();
  private final Map<String, List<ClassNode>> lineages = new HashMap<>();
  private final Set<String> exported = new HashSet<>();

  JdkImage(Path home) throws IOException {
    try (FileSystem image =
            FileSystems.newFileSystem(URI.create("jrt:/"), Map.of("java.home", home.toString()));
        Stream<Path> files = Files.walk(image.getPath("/modules/java.base"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        ClassNode type = new ClassNode();
        new ClassReader(Files.readAllBytes(file))
            .accept(type, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        add(type);
      }
    }
  }

  private void add(ClassNode type) {
    if (type.module != null) {
      type.module.exports.stream()
          .filter(export -> export.modules == null || export.modules.isEmpty())
          .forEach(export -> exported.add(export.packaze));
      return;
    }
    classes.put(type.name, type);
    for (MethodNode node : type.methods) {
      methods.put(type.name + "." + node.name + node.desc, new Method(type, node));
    }
  }

  Collection<Method> methods() {
    return methods.values();
  }

  /** Null if it is in another module. */
  ClassNode type(String name) {
    return classes.get(name);
  }

  boolean isApi(Method method) {
    String name = method.owner.name;
    return exported.contains(name.substring(0, name.lastIndexOf('/')))
        && (method.owner.access & Opcodes.ACC_PUBLIC) != 0
        && method.declaration.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
  }

  /** The declarations that a class has or inherits, the nearest first. */
  List<Method> declarations(String owner, String name, String descriptor) {
    List<Method> found = new ArrayList<>();
    for (ClassNode type : lineage(owner)) {
      Method method = methods.get(type.name + "." + name + descriptor);
      if (method != null) {
        found.add(method);
      }
    }
    return found;
  }

  /** Null if it is in another module. */
  ParsedMember field(FieldInsnNode access) {
    return lineage(access.owner).stream()
        .flatMap(
            type ->
                type.fields.stream()
                    .filter(field -> field.name.equals(access.name))
                    .map(field -> ParsedMember.of(type, field)))
        .findFirst()
        .orElse(null);
  }

  private List<ClassNode> lineage(String name) {
    List<ClassNode> found = lineages.get(name);
    if (found == null) {
      Set<ClassNode> types = new LinkedHashSet<>();
      ClassNode type = classes.get(name);
      if (type != null) {
        types.add(type);
        types.addAll(lineage(type.superName));
        type.interfaces.forEach(each -> types.addAll(lineage(each)));
      }
      found = List.copyOf(types);
      lineages.put(name, found);
    }
    return found;
  }
}
