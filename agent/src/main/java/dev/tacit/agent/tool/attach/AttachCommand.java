package dev.tacit.agent.tool.attach;

import dev.tacit.agent.attach.Reply;
import dev.tacit.agent.attach.Request;
import dev.tacit.agent.options.OptionException;
import dev.tacit.agent.options.Options;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Starts the agent in a running JVM, or adds to its options there. */
@Command(
    name = "attach",
    description = {
      "Make methods of a running JVM atomic.",
      "Returns once no thread is left in an old body, or names the threads that are. If a selected"
          + " method cannot be protected, nothing changes. A second attach adds to the first."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AttachCommand implements Callable<Integer> {
  private static final int LONGEST_WAIT_SECONDS = 86_400;

  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id.")
  long pid;

  @Parameters(
      index = "1..*",
      paramLabel = "OPTIONS",
      description = "The agent's options, as in 'atomic=com.acme.Bank#transfer,log=info'.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long to wait for calls that are under way (default: ${DEFAULT-VALUE}).")
  int waitSeconds = Request.DEFAULT_PATIENCE_SECONDS;

  @Override
  public Integer call() throws IOException, URISyntaxException {
    CommandLine command = spec.commandLine();
    Request request = checkedRequest(command);
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException("this Java has no attach API; run the command with a JDK");
    }
    Path jar =
        Path.of(AttachCommand.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    int excess = Delivery.excess(jar, request);
    if (excess > 0) {
      throw new ParameterException(
          command,
          "the options are " + excess + " bytes too long for a JVM to take; use config=FILE");
    }
    Reply reply = Delivery.send(pid, jar, request);
    reply.report().lines().forEach(command.getOut()::println);
    command.getOut().flush();
    if (!reply.problem().isEmpty()) {
      command.getErr().println("tacit: " + reply.problem());
      command.getErr().flush();
    }
    return reply.status();
  }

  private Request checkedRequest(CommandLine command) {
    if (waitSeconds < 0 || waitSeconds > LONGEST_WAIT_SECONDS) {
      throw new ParameterException(command, "--wait must be from 0 to " + LONGEST_WAIT_SECONDS);
    }
    String argument = String.join(",", options);
    Path directory = Path.of("").toAbsolutePath();
    try {
      Options.parse(argument, new Properties(), directory);
    } catch (OptionException e) {
      throw new ParameterException(command, e.getMessage(), e);
    }
    String id = UUID.randomUUID().toString().substring(0, 8);
    return new Request(id, Duration.ofSeconds(waitSeconds), directory, argument);
  }
}
