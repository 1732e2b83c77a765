package dev.tacit.agent.tool.target;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine.Parameters;

/** The process that a command looks into. */
public final class Pid {
  private static final int SECONDS_TO_END = 3;

  @Parameters(paramLabel = "PID", description = "A JVM that runs Tacit, as jps lists it.")
  long number;

  public ObservedJvm observe() throws IOException {
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException("this command needs a JDK: this java lacks the module jdk.attach");
    }
    return new ObservedJvm(number);
  }

  /** Tells whether the process is gone, or soon is: a JVM stops answering before it ends. */
  public boolean ends() throws InterruptedException {
    Optional<ProcessHandle> process = ProcessHandle.of(number);
    try {
      if (process.isPresent()) {
        process.get().onExit().get(SECONDS_TO_END, TimeUnit.SECONDS);
      }
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return false;
    }
  }
}
