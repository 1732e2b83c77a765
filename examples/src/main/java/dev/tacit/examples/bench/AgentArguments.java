package dev.tacit.examples.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the JVM arguments that install and configure Tacit, so that forks can repeat them. */
final class AgentArguments {
  private AgentArguments() {}

  /** Returns the agent's argument and its system properties; nothing if there is no agent. */
  static List<String> among(List<String> jvmArguments) {
    if (jvmArguments.stream().noneMatch(AgentArguments::installsTacit)) {
      return List.of();
    }
    return jvmArguments.stream()
        .filter(argument -> installsTacit(argument) || argument.startsWith("-Dtacit."))
        .toList();
  }

  /** Puts another jar, or other options, in place of the agent's own. Null keeps what is there. */
  static List<String> replace(
      List<String> agentArguments, @Nullable Path jar, @Nullable String options) {
    List<String> replaced = new ArrayList<>();
    for (String argument : agentArguments) {
      if (argument.startsWith("-javaagent:")) {
        String[] parts = argument.split("=", 2);
        String text = options != null ? options : parts.length > 1 ? parts[1] : "";
        replaced.add(
            (jar == null ? parts[0] : "-javaagent:" + jar) + (text.isEmpty() ? "" : "=" + text));
      } else {
        replaced.add(argument);
      }
    }
    return replaced;
  }

  /** Leaves the jar's directory out, which means nothing to the reader of a report. */
  static String describe(List<String> agentArguments) {
    String options =
        agentArguments.stream()
            .map(argument -> argument.replaceFirst("^-javaagent:[^=]*=?", ""))
            .filter(option -> !option.isEmpty())
            .collect(Collectors.joining(" "));
    return options.isEmpty() ? "default options" : "`" + options + "`";
  }

  private static boolean installsTacit(String argument) {
    return argument.matches("-javaagent:([^=]*[/\\\\])?tacit-agent[^/\\\\=]*\\.jar(=.*)?");
  }
}
