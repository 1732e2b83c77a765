package dev.tacit.agent.tool.check;

import dev.tacit.agent.analysis.Marks;
import dev.tacit.agent.entry.AtomicMethods;
import dev.tacit.agent.entry.Selection;
import dev.tacit.agent.options.Options;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Follows calls from the atomic methods, and from everything else in the application. */
final class Checker {
  private final Inputs files;
  private final Program program;
  private final Marks marks;
  private final Selection selection;
  private final Map<Program.Method, MethodFacts> facts = new HashMap<>();
  private final Set<Program.Method> atomic = new LinkedHashSet<>();

  Checker(Inputs files, Options options) {
    this.files = files;
    this.program = new Program(files.all());
    this.marks = new Marks(options);
    this.selection = new Selection(options);
  }

  Report check() {
    files
        .all()
        .forEach(
            (name, bytes) ->
                AtomicMethods.of(selection, files, bytes)
                    .forEach(signature -> atomic.addAll(program.targets(name, signature, false))));
    List<Program.Method> application =
        files.all().keySet().stream()
            .filter(this::isApplication)
            .flatMap(name -> program.methodsOf(name).values().stream())
            .toList();
    Set<Program.Method> annotated = Set.copyOf(atomic);
    application.forEach(method -> atomic.addAll(factsOf(method).bodies));
    Set<Program.Method> inside = Program.closureOfAll(atomic, this::trackedCallees);
    Set<Program.Method> outside =
        Program.closureOfAll(
            application.stream().filter(method -> !inside.contains(method)).toList(),
            method ->
                factsOf(method).callees.stream()
                    .filter(
                        callee -> !annotated.contains(callee) && isApplication(callee.owner.name))
                    .toList());
    return new Report(
        atomic.stream()
            .map(method -> new Report.AtomicMethod(method.toString(), effects(method)))
            .toList(),
        sharedFields(inside, outside));
  }

  /** A library's effects are told once, at the application's call into it. */
  private List<Report.Effect> effects(Program.Method root) {
    Set<Report.Effect> found = new LinkedHashSet<>();
    for (Program.Method method :
        Program.closure(
            root,
            each ->
                trackedCallees(each).stream()
                    .filter(
                        callee ->
                            isApplication(callee.owner.name)
                                && !marks.isIrrevocable(callee.declaration))
                    .toList())) {
      found.addAll(factsOf(method).effects);
      for (Program.Method callee : trackedCallees(method)) {
        boolean told =
            factsOf(method).effects.stream()
                .anyMatch(effect -> effect.call().equals(callee.toString()));
        if (!told && !isApplication(callee.owner.name)) {
          Program.closure(callee, this::trackedCallees).stream()
              .flatMap(each -> factsOf(each).effects.stream())
              .findFirst()
              .ifPresent(
                  effect ->
                      found.add(
                          new Report.Effect(
                              callee + ", which may reach " + effect.call(), method.at(0))));
        }
      }
    }
    return List.copyOf(found);
  }

  private List<Report.SharedField> sharedFields(
      Set<Program.Method> inside, Set<Program.Method> outside) {
    Map<String, String> writtenAt = new TreeMap<>();
    Set<String> writtenWithNoMonitor = new HashSet<>();
    for (Program.Method method : inside) {
      for (MethodFacts.Use use : factsOf(method).uses) {
        if (use.writes()) {
          writtenAt.putIfAbsent(use.field(), use.place());
          writtenWithNoMonitor.addAll(
              factsOf(method).takesMonitor ? Set.of() : Set.of(use.field()));
        }
      }
    }
    Map<String, Set<String>> usedAt = new TreeMap<>();
    for (Program.Method method : outside) {
      for (MethodFacts.Use use : factsOf(method).uses) {
        // Data that is written under a monitor may be used outside, under that monitor.
        if (writtenAt.containsKey(use.field())
            && (!factsOf(method).takesMonitor || writtenWithNoMonitor.contains(use.field()))) {
          usedAt.computeIfAbsent(use.field(), none -> new LinkedHashSet<>()).add(use.place());
        }
      }
    }
    return usedAt.entrySet().stream()
        .map(
            field ->
                new Report.SharedField(
                    field.getKey(),
                    Objects.requireNonNull(writtenAt.get(field.getKey())),
                    List.copyOf(field.getValue())))
        .toList();
  }

  private List<Program.Method> trackedCallees(Program.Method method) {
    return Stream.concat(factsOf(method).callees.stream(), factsOf(method).bodies.stream())
        .filter(callee -> !marks.isUntracked(callee.declaration))
        .toList();
  }

  private boolean isApplication(String internalName) {
    return selection.isApplication(internalName.replace('/', '.'));
  }

  private MethodFacts factsOf(Program.Method method) {
    return facts.computeIfAbsent(method, absent -> new MethodFacts(program, marks, method));
  }
}
