package dev.tacit.agent.entry;

import dev.tacit.agent.options.Patterns;
import dev.tacit.runtime.core.site.SiteMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** What annotations and patterns say about the methods of one class, leaving inheritance aside. */
final class Declarations {
  private static final String ATOMIC = "L" + Ancestry.ATOMIC.replace('.', '/') + ";";

  final ClassNode type = new ClassNode();

  private final String name;
  private final Patterns patterns;

  Declarations(ClassScan scan, Patterns patterns) {
    scan.reader.accept(type, ClassReader.SKIP_CODE);
    this.name = scan.name();
    this.patterns = patterns;
  }

  /** Takes a method's name and descriptor. */
  @Nullable AtomicSpec of(String key) {
    for (MethodNode method : type.methods) {
      if (key.equals(method.name + method.desc)) {
        return of(method);
      }
    }
    return null;
  }

  @Nullable AtomicSpec of(MethodNode method) {
    if (method.name.startsWith("<") || (method.access & Opcodes.ACC_BRIDGE) != 0) {
      return null;
    }
    AtomicSpec own = annotated(method.visibleAnnotations, method.invisibleAnnotations, null);
    if ((method.access & Opcodes.ACC_SYNTHETIC) != 0) {
      return own;
    }
    // Every pattern is asked, so that none is reported as idle because another came first.
    boolean named = patterns.namesMember(name, method.name);
    boolean shared = (method.access & Opcodes.ACC_PRIVATE) == 0;
    boolean whole = shared && patterns.matchesClass(name);
    AtomicSpec ofType =
        shared ? annotated(type.visibleAnnotations, type.invisibleAnnotations, method.name) : null;
    if (own != null || ofType != null) {
      return own != null ? own : ofType;
    }
    return named || whole ? AtomicSpec.DEFAULT : null;
  }

  private @Nullable AtomicSpec annotated(
      @Nullable List<AnnotationNode> visible,
      @Nullable List<AnnotationNode> invisible,
      @Nullable String member) {
    List<AnnotationNode> all = new ArrayList<>(Objects.requireNonNullElse(visible, List.of()));
    all.addAll(Objects.requireNonNullElse(invisible, List.of()));
    AtomicSpec spec = null;
    for (AnnotationNode annotation : all) {
      if (patterns.matchesAnnotation(Type.getType(annotation.desc).getClassName())
          && spec == null) {
        spec = AtomicSpec.DEFAULT;
      }
      if (annotation.desc.equals(ATOMIC)) {
        spec = read(Objects.requireNonNullElse(annotation.values, List.of()), member);
      }
    }
    return spec;
  }

  /** A type's name, if it gives one, stands before that of each method. */
  private static AtomicSpec read(List<Object> namesAndValues, @Nullable String member) {
    String site = "";
    SiteMode mode = SiteMode.AUTO;
    Set<String> noRollbackFor = new HashSet<>();
    for (int i = 0; i < namesAndValues.size(); i += 2) {
      Object element = namesAndValues.get(i);
      Object value = namesAndValues.get(i + 1);
      if (element.equals("name")) {
        site = (String) value;
      } else if (element.equals("mode")) {
        mode = SiteMode.valueOf(((String[]) value)[1]);
      } else if (element.equals("noRollbackFor")) {
        for (Object thrown : (List<?>) value) {
          noRollbackFor.add(((Type) thrown).getClassName());
        }
      }
    }
    return new AtomicSpec(
        site.isEmpty() || member == null ? site : site + "." + member, mode, noRollbackFor, null);
  }
}
