package dev.tacit.agent.tool.check;

import dev.tacit.agent.options.OptionException;
import dev.tacit.agent.options.Options;
import dev.tacit.agent.tool.common.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code check JAR…}. */
@Command(
    name = "check",
    description =
        "List atomic methods, the outside effects that they can be seen to reach, and fields that they write but other code uses too. Nothing is run.",
    footer = {
      "",
      CheckCommand.LIMITS,
      "",
      "It reads up to 500,000 entries and 512 MiB unpacked. Exit status: 0 no findings, 1 findings or a failure, 2 bad usage."
    })
public final class CheckCommand implements Callable<Integer> {
  static final String LIMITS =
      "Limits: check does not follow reflection, or calls that come back through the JDK's interfaces. It knows the JDK's effects by name. It tells fields apart, not objects, so it also reports a field of an object that only one thread has at the time.";

  @Parameters(
      paramLabel = "JAR",
      arity = "1..*",
      description = "Jars, fat jars or folders of classes.")
  List<Path> inputs = List.of();

  @Option(
      names = "--options",
      paramLabel = "OPTIONS",
      description = "The agent's options, for their patterns.")
  String agentOptions = "";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    CommandSpec command = Objects.requireNonNull(spec);
    Options options;
    try {
      options = Options.parse(agentOptions, System.getProperties());
    } catch (OptionException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
    Inputs files = new Inputs();
    for (Path input : inputs) {
      files.add(input);
    }
    Report report = new Checker(files, options).check();
    PrintWriter out = command.commandLine().getOut();
    if (json) {
      out.println(Json.write(toJson(report)));
    } else {
      print(report, out);
    }
    return report.findings() == 0 ? 0 : 1;
  }

  private static void print(Report report, PrintWriter out) {
    out.println("Atomic methods: " + report.atomicMethods().size());
    for (Report.AtomicMethod method : report.atomicMethods()) {
      out.println("  " + method.name());
      method
          .effects()
          .forEach(
              effect ->
                  out.println("    outside effect: " + effect.call() + " at " + effect.place()));
    }
    out.println(
        "Fields written in transactions and used outside them: " + report.sharedFields().size());
    for (Report.SharedField field : report.sharedFields()) {
      out.println("  " + field.name() + ", written at " + field.writtenAt());
      field.usedOutsideAt().forEach(place -> out.println("    used outside at " + place));
    }
    out.println("Findings: " + report.findings());
    out.println(LIMITS);
  }

  private static Map<String, Object> toJson(Report report) {
    return sorted(
        Map.of(
            "atomicMethods",
                report.atomicMethods().stream()
                    .map(
                        method ->
                            sorted(
                                Map.of(
                                    "name",
                                    method.name(),
                                    "effects",
                                    method.effects().stream()
                                        .map(
                                            effect ->
                                                sorted(
                                                    Map.of(
                                                        "call",
                                                        effect.call(),
                                                        "place",
                                                        effect.place())))
                                        .toList())))
                    .toList(),
            "sharedFields",
                report.sharedFields().stream()
                    .map(
                        field ->
                            sorted(
                                Map.of(
                                    "name",
                                    field.name(),
                                    "writtenAt",
                                    field.writtenAt(),
                                    "usedOutsideAt",
                                    field.usedOutsideAt())))
                    .toList(),
            "findings", report.findings(),
            "limits", LIMITS));
  }

  private static Map<String, Object> sorted(Map<String, Object> values) {
    return new TreeMap<>(values);
  }
}
