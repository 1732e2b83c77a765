package dev.tacit.agent.analysis;

import dev.tacit.agent.analysis.JdkImage.Method;
import dev.tacit.agent.analysis.Treatment.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds where the table trusts a JDK's code with mutable state. A doubt reads "KIND CLASS NAME";
 * the head of {@code reviewed.txt} explains the kinds.
 *
 * <p>It starts at each method without barriers that a twin can call, and follows calls within that
 * method's top-level class.
 */
final class TableAudit {
  private static final Set<Kind> NO_BARRIERS = Set.of(Kind.RAW, Kind.NEW, Kind.CACHE, Kind.READS);

  private final JdkImage jdk;
  private final Set<Method> unguarded;
  private final Set<Method> calledByTwins = new HashSet<>();
  private final Set<ParsedMember> writtenByTwins = new HashSet<>();
  private final Set<String> doubts = new TreeSet<>();

  private TableAudit(JdkImage jdk) {
    this.jdk = jdk;
    this.unguarded =
        jdk.methods().stream().filter(TableAudit::hasNoBarriers).collect(Collectors.toSet());
  }

  static Set<String> doubts(JdkImage jdk) {
    TableAudit audit = new TableAudit(jdk);
    jdk.methods().forEach(audit::noteTwinOrCaller);
    List<Method> entries = audit.unguarded.stream().filter(audit::isEntry).toList();
    entries.forEach(audit::checkParameters);
    audit.withHelpers(entries).forEach(audit::checkFields);
    return audit.doubts;
  }

  private static boolean hasNoBarriers(Method method) {
    Treatment treatment = method.treatment;
    return (NO_BARRIERS.contains(treatment.kind())
            || Set.of("OpenValues", "Initialising", "ExactCaller").contains(treatment.helper()))
        && !method.declaration.is(Opcodes.ACC_ABSTRACT)
        && !method.node.name.equals("<clinit>");
  }

  private void noteTwinOrCaller(Method method) {
    Kind kind = method.treatment.kind();
    if (JdkTable.isCallerSensitive(method.declaration)
        && kind != Kind.INTRINSIC
        && !method.declaration.is(Opcodes.ACC_ABSTRACT)) {
      boolean overridable =
          !method.declaration.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
              && (method.owner.access & Opcodes.ACC_FINAL) == 0;
      doubt(overridable ? "overridable" : "caller", method.declaration);
    }
    if (kind == Kind.TWIN && !method.node.name.equals("<clinit>")) {
      forEachCallee(method, calledByTwins::add);
      for (AbstractInsnNode instruction : method.node.instructions) {
        if (changesField(method, instruction)) {
          writtenByTwins.add(jdk.field((FieldInsnNode) instruction));
        }
      }
    }
  }

  /** A twin or the application calls it, by its own name or by one that it overrides. */
  private boolean isEntry(Method method) {
    return jdk.declarations(method.owner.name, method.node.name, method.node.desc).stream()
        .limit(method.node.name.equals("<init>") ? 1 : Long.MAX_VALUE)
        .anyMatch(each -> calledByTwins.contains(each) || jdk.isApi(each));
  }

  private Set<Method> withHelpers(List<Method> entries) {
    Set<Method> found = new HashSet<>(entries);
    for (Deque<Method> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
      Method caller = open.remove();
      forEachCallee(
          caller,
          callee -> {
            if (topLevel(callee).equals(topLevel(caller)) && found.add(callee)) {
              open.add(callee);
            }
          });
    }
    return found;
  }

  private void checkParameters(Method method) {
    Treatment treatment = method.treatment;
    boolean copiesArrays =
        (treatment.kind() == Kind.CACHE || treatment.helper().equals("Initialising"))
            && !storesInArray(method);
    for (Type parameter : Type.getArgumentTypes(method.node.desc)) {
      boolean copied = copiesArrays && parameter.getSort() == Type.ARRAY;
      if (!isSettled(copied ? parameter.getElementType() : parameter)
          && !(method.node.name.equals("equals") && parameter.equals(Type.getType(Object.class)))) {
        doubt("takes", method.declaration);
      }
    }
  }

  /** If that is a parameter, the store would go to the copy. */
  private static boolean storesInArray(Method method) {
    for (AbstractInsnNode instruction : method.node.instructions) {
      int opcode = instruction.getOpcode();
      if ((opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)
          || (instruction instanceof MethodInsnNode call && call.name.equals("arraycopy"))) {
        return true;
      }
    }
    return false;
  }

  /** No twin can write an object of this type. */
  private boolean isSettled(Type type) {
    if (type.getSort() != Type.OBJECT) {
      return type.getSort() != Type.ARRAY;
    }
    String name = type.getClassName();
    ParsedMember anyMethod = new ParsedMember(name, "", "()V", 0, List.of(), List.of());
    return JdkTable.isValue(name)
        || JdkTable.treatment(anyMethod, "").kind() == Kind.CACHE
        || "java/lang/Enum".equals(jdk.type(type.getInternalName()).superName);
  }

  private void checkFields(Method method) {
    for (AbstractInsnNode instruction : method.node.instructions) {
      if (instruction instanceof FieldInsnNode access) {
        ParsedMember field = jdk.field(access);
        if (changesField(method, access)) {
          doubt("writes", field);
        } else if (writtenByTwins.contains(field) && !JdkTable.isUntracked(field)) {
          doubt("reads", field);
        }
      }
    }
  }

  private static boolean changesField(Method method, AbstractInsnNode instruction) {
    return instruction.getOpcode() == Opcodes.PUTSTATIC
        || (instruction.getOpcode() == Opcodes.PUTFIELD && !method.node.name.equals("<init>"));
  }

  private void forEachCallee(Method method, Consumer<Method> action) {
    for (AbstractInsnNode instruction : method.node.instructions) {
      if (instruction instanceof MethodInsnNode call) {
        jdk.declarations(call.owner, call.name, call.desc).stream().findFirst().ifPresent(action);
      } else if (instruction instanceof InvokeDynamicInsnNode site) {
        for (Object argument : site.bsmArgs) {
          if (argument instanceof Handle target) {
            jdk.declarations(target.getOwner(), target.getName(), target.getDesc()).stream()
                .findFirst()
                .ifPresent(action);
          }
        }
      }
    }
  }

  private static String topLevel(Method method) {
    return method.owner.nestHostClass == null ? method.owner.name : method.owner.nestHostClass;
  }

  private void doubt(String kind, Declaration member) {
    doubts.add(kind + " " + member.className() + " " + member.name());
  }
}
