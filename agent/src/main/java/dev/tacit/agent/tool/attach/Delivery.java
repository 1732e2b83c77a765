package dev.tacit.agent.tool.attach;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.VirtualMachine;
import dev.tacit.agent.attach.Reply;
import dev.tacit.agent.attach.Request;
import dev.tacit.agent.options.JavaVersion;
import dev.tacit.agent.tool.target.Connections;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;

/** Loads this jar into another JVM. It stands apart because a JRE has no attach API. */
final class Delivery {
  /** HotSpot's limit on the jar's path and the agent's argument together. */
  private static final int LONGEST_ARGUMENT = 1024;

  private Delivery() {}

  /** How many bytes too long the request is, if that is positive. */
  static int excess(Path jar, Request request) {
    return (jar + "=" + request.encode()).getBytes(StandardCharsets.UTF_8).length
        - LONGEST_ARGUMENT;
  }

  static Reply send(long pid, Path jar, Request request) throws IOException {
    VirtualMachine target = Connections.connect(pid);
    try {
      requireSupportedJava(pid, target);
      target.loadAgent(jar.toString(), request.encode());
      Reply reply = Reply.find(target.getAgentProperties(), Objects.requireNonNull(request.id()));
      if (reply == null) {
        throw new IOException(
            "process " + pid + " did not start the agent; see its standard error");
      }
      return reply;
    } catch (AgentLoadException | AgentInitializationException e) {
      throw new IOException(
          String.format(
              "process %d did not start the agent: %s. It needs the module java.instrument, and"
                  + " to be able to read %s",
              pid, e.getMessage(), jar),
          e);
    } finally {
      target.detach();
    }
  }

  /** Asked first, so that an old JVM is left as it was and prints nothing. */
  private static void requireSupportedJava(long pid, VirtualMachine target) throws IOException {
    String version = target.getSystemProperties().getProperty("java.specification.version");
    String problem = version == null ? null : JavaVersion.problemWith(version);
    if (problem != null) {
      throw new IOException("cannot attach to process " + pid + ": " + problem);
    }
  }
}
