package dev.tacit.examples.bench;

import dev.tacit.examples.bench.subjects.Implementation;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The agent that is measured, which is this JVM's, and the one that it may be compared with. */
final class Agents {
  @Option(
      names = "--agent-options",
      paramLabel = "OPTIONS",
      description = "Tacit's options, such as mode=stm (default: TACIT_OPTIONS).")
  private @Nullable String options;

  @Option(
      names = "--against",
      paramLabel = "JAR",
      description = "Compare Tacit with another build of its agent alone, in alternating JVMs.")
  private @Nullable Path otherJar;

  @Option(
      names = "--against-options",
      paramLabel = "OPTIONS",
      description =
          "The other agent's options (default: the same). Without --against, compares two settings of one build.")
  private @Nullable String otherOptions;

  private final List<String> installed;

  Agents() {
    this(ManagementFactory.getRuntimeMXBean().getInputArguments());
  }

  Agents(List<String> jvmArguments) {
    installed = AgentArguments.among(jvmArguments);
  }

  boolean arePaired() {
    return otherJar != null || otherOptions != null;
  }

  /** Says what is wrong with the options, if anything. */
  Optional<String> conflict(List<Implementation> implementations) {
    if (otherJar != null && !Files.isRegularFile(otherJar)) {
      return Optional.of("--against needs an agent's jar, not " + otherJar);
    }
    if (!implementations.contains(Implementation.TACIT)) {
      return arePaired()
          ? Optional.of(
              "A comparison of two agents measures tacit, which --implementation leaves out")
          : Optional.empty();
    }
    return installed.isEmpty()
        ? Optional.of(
            "Measuring Tacit needs -javaagent:tacit-agent.jar; add it, or leave tacit out with --implementation")
        : Optional.empty();
  }

  /** Lists what is measured. In a pair, the other agent comes first. */
  List<Contender> contenders(List<Implementation> implementations) {
    if (arePaired()) {
      return List.of(
          new Contender("before", Implementation.TACIT, other()),
          new Contender("after", Implementation.TACIT, own()));
    }
    return implementations.stream()
        .distinct()
        .map(
            each ->
                new Contender(each.title(), each, each == Implementation.TACIT ? own() : List.of()))
        .toList();
  }

  /** Names the options, for the head of the report. */
  String method() {
    if (arePaired()) {
      return " Before: "
          + (otherJar == null ? "this" : "another")
          + " build, "
          + AgentArguments.describe(other())
          + ". After: this build, "
          + AgentArguments.describe(own())
          + ".";
    }
    return installed.isEmpty() ? "" : " Tacit: " + AgentArguments.describe(own()) + ".";
  }

  private List<String> own() {
    return AgentArguments.replace(installed, null, options);
  }

  private List<String> other() {
    return AgentArguments.replace(own(), otherJar, otherOptions);
  }
}
