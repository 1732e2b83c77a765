package dev.tacit.agent.analysis;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** A field or method of a class that is only read, and never loaded. */
public record ParsedMember(
    String className,
    String name,
    String descriptor,
    int access,
    List<String> annotations,
    List<String> classAnnotations)
    implements Declaration {
  public static ParsedMember of(ClassNode owner, MethodNode method) {
    return new ParsedMember(
        owner.name.replace('/', '.'),
        method.name,
        method.desc,
        method.access,
        names(method.visibleAnnotations, method.invisibleAnnotations),
        names(owner.visibleAnnotations, owner.invisibleAnnotations));
  }

  public static ParsedMember of(ClassNode owner, FieldNode field) {
    return new ParsedMember(
        owner.name.replace('/', '.'),
        field.name,
        field.desc,
        field.access,
        names(field.visibleAnnotations, field.invisibleAnnotations),
        names(owner.visibleAnnotations, owner.invisibleAnnotations));
  }

  @Override
  public boolean is(int flags) {
    return (access & flags) != 0;
  }

  private static List<String> names(
      @Nullable List<AnnotationNode> visible, @Nullable List<AnnotationNode> invisible) {
    return Stream.of(visible, invisible)
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .map(node -> Type.getType(node.desc).getClassName())
        .toList();
  }
}
