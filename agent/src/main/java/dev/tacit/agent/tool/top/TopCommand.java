package dev.tacit.agent.tool.top;

import dev.tacit.agent.tool.common.Json;
import dev.tacit.agent.tool.target.ObservedJvm;
import dev.tacit.agent.tool.target.Pid;
import dev.tacit.runtime.observe.report.Snapshot;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code top}: a live table of the sites of a running JVM. */
@Command(
    name = "top",
    sortOptions = false,
    description = {
      "Show what the transactions of a running JVM do.",
      "Rates are those of the last interval. P99 and conflicts are of a site's last 10 to"
          + " 20 seconds. It runs until Ctrl-C, or until the JVM ends."
    })
public final class TopCommand implements Callable<Integer> {
  private static final double LEAST_SECONDS = 0.1;
  private static final double MOST_SECONDS = 3600;

  @Spec CommandSpec spec = CommandSpec.create();

  @Mixin Pid pid = new Pid();

  @Option(names = "--once", description = "Print one table, after one interval, and exit.")
  boolean once;

  @Option(names = "--json", description = "Print each table as one line of JSON.")
  boolean json;

  @Option(
      names = {"-i", "--interval"},
      paramLabel = "SECONDS",
      description = "Time between tables, from 0.1 to 3600 (default: 1).")
  double seconds = 1;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(seconds >= LEAST_SECONDS && seconds <= MOST_SECONDS)) {
      throw new ParameterException(
          spec.commandLine(), "--interval must be from 0.1 to 3600, but is " + seconds);
    }
    PrintWriter out = spec.commandLine().getOut();
    Screen screen = new Screen(out, !once && !json);
    try (ObservedJvm jvm = pid.observe()) {
      Snapshot before = jvm.snapshot();
      do {
        Thread.sleep(Math.round(seconds * 1000));
        Snapshot now;
        try {
          now = jvm.snapshot();
        } catch (IOException e) {
          if (once || !pid.ends()) {
            throw e;
          }
          spec.commandLine().getErr().println("tacit: process " + before.pid() + " has ended");
          break;
        }
        Frame frame = Frame.between(before, now);
        if (json) {
          out.println(Json.write(frame.asJson()));
        } else {
          screen.show(frame);
        }
        before = now;
        // Both swallow write errors, such as that of a pipe whose reader has gone.
      } while (!out.checkError() && !System.out.checkError() && !once);
    }
    return 0;
  }
}
