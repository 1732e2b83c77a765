package dev.tacit.agent.tool.check;

import dev.tacit.agent.analysis.JdkTable;
import dev.tacit.agent.analysis.Marks;
import dev.tacit.agent.analysis.ParsedMember;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** What one method's own code does. */
final class MethodFacts {
  private static final Set<String> STARTS =
      Set.of("atomic", "orElse", "forRange", "forEach", "submit");
  private static final Set<String> BODY_METHODS = Set.of("run", "get", "call", "accept");
  private static final List<String> CHANGING_VERBS =
      List.of(
          "add", "put", "remove", "clear", "set", "merge", "compute", "replace", "retain", "offer",
          "poll", "push", "pop", "sort", "append", "insert", "delete");

  /** A field's use. A write may also be a change to the collection or array that it holds. */
  record Use(String field, boolean writes, String place) {}

  /** What it calls, with the lambdas that it makes for anything but Tacit. */
  final Set<Program.Method> callees = new LinkedHashSet<>();

  /** The lambdas that it runs as transactions. */
  final Set<Program.Method> bodies = new LinkedHashSet<>();

  final List<Report.Effect> effects = new ArrayList<>();
  final List<Use> uses = new ArrayList<>();
  boolean takesMonitor;

  private final Program program;
  private final Marks marks;
  private final Program.Method method;
  private final Set<String> made = new HashSet<>();
  private final Set<AbstractInsnNode> lambdas = new LinkedHashSet<>();
  private int line;

  MethodFacts(Program program, Marks marks, Program.Method method) {
    this.program = program;
    this.marks = marks;
    this.method = method;
    Frame<SourceValue>[] frames = analyse(method);
    for (int i = 0; i < frames.length; i++) {
      AbstractInsnNode instruction = method.node.instructions.get(i);
      if (instruction instanceof LineNumberNode number) {
        boolean first = line == 0;
        line = number.line;
        if (first && method.is(Opcodes.ACC_SYNCHRONIZED)) {
          noteMonitor();
        }
      } else if (frames[i] != null) {
        note(instruction, frames[i]);
      }
    }
    if (!takesMonitor && method.is(Opcodes.ACC_SYNCHRONIZED)) {
      noteMonitor();
    }
    lambdas.forEach(lambda -> callees.addAll(codeOf(lambda)));
  }

  private void note(AbstractInsnNode instruction, Frame<SourceValue> frame) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      noteCall(call, frame);
    } else if (instruction instanceof InvokeDynamicInsnNode) {
      lambdas.add(instruction);
    } else if (instruction instanceof FieldInsnNode access) {
      noteUse(access, opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC);
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      noteChange(sources(frame, 2));
    } else if (opcode == Opcodes.NEW) {
      made.add(((TypeInsnNode) instruction).desc);
    } else if (opcode == Opcodes.MONITORENTER) {
      noteMonitor();
    }
  }

  private void noteCall(MethodInsnNode call, Frame<SourceValue> frame) {
    int arguments = Type.getArgumentCount(call.desc);
    if (call.owner.equals("dev/tacit/Tacit") || call.owner.equals("dev/tacit/PriorityExecutor")) {
      for (int depth = 0; depth < arguments; depth++) {
        for (AbstractInsnNode source : sources(frame, depth)) {
          lambdas.remove(source);
          bodies.addAll(STARTS.contains(call.name) ? codeOf(source) : Set.of());
        }
      }
      return;
    }
    int opcode = call.getOpcode();
    noteCall(
        call.owner,
        call.name,
        call.desc,
        opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
    if (opcode != Opcodes.INVOKESTATIC
        && call.owner.startsWith("java/")
        && !isImmutable(call.owner)
        && CHANGING_VERBS.stream().anyMatch(call.name::startsWith)) {
      noteChange(sources(frame, arguments));
    }
  }

  private void noteCall(String owner, String name, String descriptor, boolean virtual) {
    Set<Program.Method> targets = program.targets(owner, name + descriptor, virtual);
    callees.addAll(targets);
    if (isKnownEffect(owner, name)
        || targets.stream()
            .anyMatch(
                target ->
                    !marks.isUntracked(target.declaration)
                        && (target.is(Opcodes.ACC_NATIVE)
                            || marks.isIrrevocable(target.declaration)))) {
      effects.add(new Report.Effect(owner.replace('/', '.') + "." + name, method.at(line)));
    }
  }

  private boolean isKnownEffect(String owner, String name) {
    // The table cannot name every throwable.
    if (name.equals("printStackTrace") || owner.endsWith("Exception")) {
      return name.equals("printStackTrace");
    }
    return switch (JdkTable.forecast(owner.replace('/', '.'), name)) {
      case NONE -> false;
      case LOCKS -> !made.contains(owner) && !name.equals("<init>");
      case EFFECT -> true;
    };
  }

  private void noteMonitor() {
    takesMonitor = true;
    if (!marks.elidesMonitors(method.declaration.className())) {
      effects.add(new Report.Effect("a monitor", method.at(line)));
    }
  }

  private void noteChange(Set<AbstractInsnNode> holders) {
    for (AbstractInsnNode holder : holders) {
      if (holder instanceof FieldInsnNode access
          && !JdkTable.guardsItself(Type.getType(access.desc).getClassName())) {
        noteUse(access, true);
      }
    }
  }

  private void noteUse(FieldInsnNode access, boolean writes) {
    for (String name : program.lineage(access.owner)) {
      ClassNode owner = program.type(name);
      for (FieldNode field : owner == null ? List.<FieldNode>of() : owner.fields) {
        if (owner != null && field.name.equals(access.name)) {
          // A constructor or initialiser works on what no other thread has yet.
          boolean initialises =
              method.node.name.startsWith("<") && program.lineage(method.owner.name).contains(name);
          if (!initialises && !marks.isUntracked(ParsedMember.of(owner, field))) {
            uses.add(new Use(name.replace('/', '.') + "." + field.name, writes, method.at(line)));
          }
          return;
        }
      }
    }
  }

  /** The methods of a lambda, or of an object that is made on the spot to serve as one. */
  private Set<Program.Method> codeOf(AbstractInsnNode source) {
    if (source instanceof InvokeDynamicInsnNode site
        && site.bsm.getOwner().endsWith("LambdaMetafactory")
        && site.bsmArgs[1] instanceof Handle target) {
      return program.targets(
          target.getOwner(),
          target.getName() + target.getDesc(),
          target.getTag() == Opcodes.H_INVOKEVIRTUAL
              || target.getTag() == Opcodes.H_INVOKEINTERFACE);
    }
    return source.getOpcode() != Opcodes.NEW
        ? Set.of()
        : program.methodsOf(((TypeInsnNode) source).desc).values().stream()
            .filter(each -> BODY_METHODS.contains(each.node.name))
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static boolean isImmutable(String owner) {
    return JdkTable.isValue(owner.replace('/', '.')) || owner.startsWith("java/time/");
  }

  private static Set<AbstractInsnNode> sources(Frame<SourceValue> frame, int depth) {
    return frame.getStack(frame.getStackSize() - 1 - depth).insns;
  }

  private static Frame<SourceValue>[] analyse(Program.Method method) {
    SourceInterpreter throughCopies =
        new SourceInterpreter(Opcodes.ASM9) {
          @Override
          public SourceValue copyOperation(AbstractInsnNode copy, SourceValue value) {
            return value;
          }
        };
    try {
      return new Analyzer<>(throughCopies).analyze(method.owner.name, method.node);
    } catch (AnalyzerException e) {
      throw new IllegalArgumentException(
          "the code of " + method + " is not valid: " + e.getMessage(), e);
    }
  }
}
