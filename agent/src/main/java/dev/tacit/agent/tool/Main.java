package dev.tacit.agent.tool;

import dev.tacit.agent.tool.attach.AttachCommand;
import dev.tacit.agent.tool.check.CheckCommand;
import dev.tacit.agent.tool.common.CommandGroup;
import dev.tacit.agent.tool.model.ModelCommand;
import dev.tacit.agent.tool.report.ReportCommand;
import dev.tacit.agent.tool.top.TopCommand;
import dev.tacit.agent.tool.train.TrainCommand;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The command line's entry point.
 *
 * <p>A command is a {@code Runnable} or {@code Callable<Integer>} in the list below, and inherits
 * {@code --help}, so it must not declare one. It prints to its {@code CommandLine.getOut()}. It
 * throws {@link ParameterException} for bad usage (exit status 2) and any other exception for a
 * failure (1); the user sees the message on one line.
 */
@Command(
    name = "tacit",
    description = "Tacit makes existing Java code transactional.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "'tacit' stands for 'java -jar tacit-agent.jar'.",
      "Exit status: 0 done, 1 failed, 2 bad usage."
    },
    subcommands = {
      TopCommand.class,
      ReportCommand.class,
      ModelCommand.class,
      AttachCommand.class,
      TrainCommand.class,
      CheckCommand.class,
    })
public final class Main extends CommandGroup {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    CommandLine commands = commands();
    int status = execute(commands, args);
    // System.out swallows write errors, so a full disk would otherwise look like success.
    if (status == ExitCode.OK && System.out.checkError()) {
      status = report(commands, "could not write to standard output", ExitCode.SOFTWARE);
    }
    System.exit(status);
  }

  /** Runs one command with the given streams and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return execute(commands().setOut(out).setErr(err), args);
  }

  private static int execute(CommandLine commands, String[] args) {
    try {
      return commands.execute(args);
    } catch (OutOfMemoryError e) {
      return report(commands, "out of memory; give java a larger -Xmx", ExitCode.SOFTWARE);
    } finally {
      commands.getOut().flush();
    }
  }

  private static CommandLine commands() {
    CommandLine commands = new CommandLine(new Main());
    return commands
        .setOut(commands.getOut()) // one writer for all subcommands, so one flush covers them
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((e, args) -> badUsage(e))
        .setExecutionExceptionHandler(
            (e, command, parsed) -> report(command, describe(e), ExitCode.SOFTWARE));
  }

  private static int badUsage(ParameterException e) {
    String hint = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      hint = "did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?";
    }
    return report(e.getCommandLine(), describe(e) + " (" + hint + ")", ExitCode.USAGE);
  }

  private static String describe(Exception e) {
    if (e instanceof NoSuchFileException missing) {
      return "no such file or folder: " + missing.getFile();
    }
    if (e instanceof AccessDeniedException denied) {
      return "permission denied: " + denied.getFile();
    }
    String message = e.getMessage();
    return message == null || message.isBlank() ? e.toString() : message;
  }

  private static int report(CommandLine command, String message, int status) {
    command.getOut().flush();
    PrintWriter err = command.getErr();
    err.println("tacit: " + message.strip().replaceAll("\\s*\\R\\s*", " "));
    err.flush();
    return status;
  }
}
