package dev.tacit.agent.tool.check;

import dev.tacit.agent.options.Options;
import dev.tacit.agent.options.Patterns;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/** Which members are untracked or irrevocable, and which classes' monitors are skipped. */
record Marks(Options options) {
  boolean isUntracked(Program.Method method) {
    return has(
        "Untracked",
        options.untracked(),
        method.owner,
        method.node.name,
        method.node.visibleAnnotations,
        method.node.invisibleAnnotations);
  }

  boolean isUntracked(ClassNode owner, FieldNode field) {
    return has(
        "Untracked",
        options.untracked(),
        owner,
        field.name,
        field.visibleAnnotations,
        field.invisibleAnnotations);
  }

  boolean isIrrevocable(Program.Method method) {
    return has(
        "Irrevocable",
        options.irrevocable(),
        method.owner,
        method.node.name,
        method.node.visibleAnnotations,
        method.node.invisibleAnnotations);
  }

  boolean elides(ClassNode owner) {
    return options.elide().matchesClass(owner.name.replace('/', '.'));
  }

  private static boolean has(
      String annotation,
      Patterns patterns,
      ClassNode owner,
      String member,
      @Nullable List<AnnotationNode> visible,
      @Nullable List<AnnotationNode> invisible) {
    String className = owner.name.replace('/', '.');
    return patterns.matchesClass(className)
        || patterns.namesMember(className, member)
        || Stream.of(visible, invisible, owner.visibleAnnotations, owner.invisibleAnnotations)
            .filter(Objects::nonNull)
            .flatMap(List::stream)
            .map(node -> Type.getType(node.desc).getClassName())
            .anyMatch(
                name ->
                    name.equals("dev.tacit.annotations." + annotation)
                        || patterns.matchesAnnotation(name));
  }
}
