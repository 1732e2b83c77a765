package dev.tacit.agent.tool.report;

import dev.tacit.agent.tool.common.Json;
import dev.tacit.agent.tool.target.ObservedJvm;
import dev.tacit.agent.tool.target.Pid;
import dev.tacit.agent.tool.target.SnapshotJson;
import dev.tacit.runtime.observe.report.Adviser;
import dev.tacit.runtime.observe.report.ReportPage;
import dev.tacit.runtime.observe.report.Sentence;
import dev.tacit.runtime.observe.report.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code report}: one page on the transactions of a running JVM. */
@Command(
    name = "report",
    sortOptions = false,
    description = {
      "Write an HTML page on the transactions of a running JVM.",
      "It covers the time since the start or the last reset: throughput, aborts, latency,"
          + " conflicts, outside effects, and advice."
    })
public final class ReportCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Mixin Pid pid = new Pid();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The page to write. An old one is replaced.")
  @Nullable Path file;

  @Option(names = "--json", description = "Print the page's data and advice as JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    if (file == null && !json) {
      throw new ParameterException(spec.commandLine(), "give -o FILE, or --json");
    }
    Snapshot snapshot;
    try (ObservedJvm jvm = pid.observe()) {
      snapshot = jvm.snapshot();
    }
    if (file != null) {
      ReportPage.write(snapshot, file);
    }
    if (json) {
      Map<String, Object> data = new LinkedHashMap<>();
      data.put("version", SnapshotJson.VERSION);
      data.putAll(SnapshotJson.of(snapshot));
      data.put("advice", Adviser.advise(snapshot).stream().map(Sentence::asText).toList());
      spec.commandLine().getOut().println(Json.write(data));
    }
    return 0;
  }
}
