package dev.tacit.agent.attach;

import dev.tacit.agent.entry.Survey;
import dev.tacit.agent.options.OptionException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an attach. It travels as an agent property, which the attach API can read and the
 * application cannot, so no file or port is needed.
 *
 * @param status the command's exit status
 * @param report what has changed, for standard output
 * @param problem what went wrong, or empty
 */
public record Reply(int status, String report, String problem) {
  private static final int DONE = 0;
  private static final int FAILED = 1;
  private static final int BAD_USAGE = 2;
  private static final int THREADS_NAMED = 10;
  private static final int REPLIES_KEPT = 8;
  private static final Deque<String> KEPT = new ArrayDeque<>();

  public static Reply badOption(OptionException e) {
    return new Reply(BAD_USAGE, "", String.valueOf(e.getMessage()));
  }

  public static Reply refused(Refusal e) {
    return new Reply(FAILED, "", "nothing was changed, because " + e.getMessage());
  }

  public static Reply attached(Survey survey, List<String> idlePatterns, List<String> stragglers) {
    List<String> lines = new ArrayList<>();
    survey.bodies().stream()
        .map(body -> "now atomic: " + body.className() + "." + body.method())
        .distinct()
        .sorted()
        .forEach(lines::add);
    if (lines.isEmpty()) {
      lines.add("attached; no method of a loaded class is newly atomic");
    }
    idlePatterns.forEach(pattern -> lines.add("matches nothing loaded so far: " + pattern));
    survey.warnings().forEach(warning -> lines.add("warning: " + warning));
    String report = String.join("\n", lines);
    if (stragglers.isEmpty()) {
      return new Reply(DONE, report, "");
    }
    int unnamed = stragglers.size() - THREADS_NAMED;
    return new Reply(
        FAILED,
        report,
        "new calls are atomic, but these began earlier and are not: "
            + stragglers.stream().limit(THREADS_NAMED).collect(Collectors.joining("; "))
            + (unnamed > 0 ? "; and " + unnamed + " more" : "")
            + ". Attach again to go on waiting.");
  }

  /** Leaves this for the command that asked. Returns the problem if there is no such command. */
  public @Nullable String deliverTo(Request request) {
    String id = request.id();
    if (id == null) {
      return status == DONE ? null : problem;
    }
    Properties shared = agentProperties();
    shared.setProperty(key(id), status + "\0" + report + "\0" + problem);
    KEPT.add(key(id));
    if (KEPT.size() > REPLIES_KEPT) {
      shared.remove(KEPT.remove());
    }
    return null;
  }

  public static @Nullable Reply find(Properties agentProperties, String id) {
    String text = agentProperties.getProperty(key(id));
    if (text == null) {
      return null;
    }
    String[] fields = text.split("\0", 3);
    return new Reply(Integer.parseInt(fields[0]), fields[1], fields[2]);
  }

  /** By reflection, because the command uses this class too, and has no access to that one. */
  private static Properties agentProperties() {
    try {
      return (Properties)
          Class.forName("jdk.internal.vm.VMSupport").getMethod("getAgentProperties").invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This JVM has no agent properties", e);
    }
  }

  private static String key(String id) {
    return "dev.tacit.reply." + id;
  }
}
