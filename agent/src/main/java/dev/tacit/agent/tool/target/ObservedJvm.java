package dev.tacit.agent.tool.target;

import com.sun.tools.attach.VirtualMachine;
import dev.tacit.runtime.observe.report.Snapshot;
import dev.tacit.runtime.observe.report.SnapshotFormat;
import java.io.IOException;

/**
 * A JVM that runs the agent, reached through the attach API. Asking for its agent properties loads
 * no agent and, unlike a JMX connector, leaves no port open.
 */
public final class ObservedJvm implements AutoCloseable {
  private final long pid;
  private final VirtualMachine machine;

  ObservedJvm(long pid) throws IOException {
    this.pid = pid;
    machine = Connections.connect(pid);
  }

  public Snapshot snapshot() throws IOException {
    try {
      String text = machine.getAgentProperties().getProperty(SnapshotFormat.PROPERTY);
      if (text == null) {
        throw new IOException("it does not run Tacit; start it with -javaagent, or use 'attach'");
      }
      return SnapshotFormat.read(text);
    } catch (IOException e) {
      throw new IOException("cannot read process " + pid + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    machine.detach();
  }
}
