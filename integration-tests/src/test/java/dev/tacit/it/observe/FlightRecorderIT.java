package dev.tacit.it.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tacit.it.Jdk;
import dev.tacit.it.Jvm;
import dev.tacit.it.OnJdks;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

/** The JFR events, and what is loaded when nobody looks. */
class FlightRecorderIT {
  @TempDir Path folder;

  @ParameterizedTest
  @OnJdks(Jdk.V21)
  void aRecordingThatStartsLaterHasTheEvents(Jdk jdk) throws Exception {
    Path file = folder.resolve("run.jfr");
    try (RunningStore app = new RunningStore(Jvm.withAgent(jdk, RunningStore.SPECULATING))) {
      app.run("conflict", 1).run("slow", 1);
      app.run("askForServerInTransaction", 1);
      assertThat(app.awaitLine("beans ")).contains("dev.tacit");
      app.run("record", 1).run("print", 5).run("slow", 3).run("conflict", 1000);
      jcmd(jdk, app, "JFR.stop", "name=1", "filename=" + file);
      assertThat(app.exit().err()).isEmpty();
    }
    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertThat(of(events, "Irrevocable", "print"))
        .allMatch(event -> event.getString("cause").contains("PrintStream.println"));
    assertThat(
            of(events, "Irrevocable", "print").stream().mapToLong(e -> e.getLong("commits")).sum())
        .isEqualTo(5);
    assertThat(of(events, "SlowTransaction", "slow"))
        .isNotEmpty()
        .allMatch(event -> event.getDuration("latency").toMillis() >= Store.SLOW_MILLIS);
    assertThat(of(events, "SlowTransaction", "overField"))
        .allMatch(event -> event.getDuration("latency").toMillis() >= 10);
    assertThat(of(events, "AbortStorm", "overField"))
        .isNotEmpty()
        .allMatch(event -> event.getString("conflict").equals(Store.NAME + ".total"));
    assertThat(of(events, "AbortStorm", "interfere")).isEmpty();
    assertThat(of(events, "SiteStatistics", "slow"))
        .extracting(event -> event.getLong("commits"))
        .contains(4L);
  }

  @ParameterizedTest
  @OnJdks(Jdk.V25)
  void aRecordingFromTheStartHasTheSchedulersDecisions(Jdk jdk) throws Exception {
    Path file = folder.resolve("run.jfr");
    Jvm jvm =
        Jvm.withAgent(jdk, "scheduler=hill-climb")
            .flags(
                "-XX:ActiveProcessorCount=2",
                "-XX:StartFlightRecording:settings=none,filename="
                    + file
                    + ",+dev.tacit.SlowTransaction#slowerThan=1000s");
    try (RunningStore app = new RunningStore(jvm)) {
      app.run("slow", 2).run("untilLimitChanges", 1).run("slow", 1);
      assertThat(app.exit().err()).isEmpty();
    }
    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertThat(events)
        .filteredOn(event -> event.getEventType().getName().equals("dev.tacit.LimitChange"))
        .isNotEmpty()
        .allMatch(event -> event.getString("policy").equals("hill-climb"))
        .allMatch(event -> event.getInt("oldLimit") != event.getInt("newLimit"));
    assertThat(of(events, "SlowTransaction", "slow")).isEmpty();
  }

  @ParameterizedTest
  @OnJdks(Jdk.V17)
  void untilSomeoneLooksNeitherJmxNorJfrIsLoaded(Jdk jdk) throws Exception {
    Path log = folder.resolve("classes.log");
    Jvm jvm = Jvm.withAgent(jdk, "").flags("-Xlog:class+load:file=" + log + ":tid");
    try (RunningStore app = new RunningStore(jvm)) {
      app.repeatUntil("quick", 10, () -> Files.readString(log).contains("monitor.History$Step "));
      app.exit();
    }
    List<String> lines = Files.readAllLines(log);
    assertThat(lines)
        .noneMatch(Pattern.compile("] (javax\\.management|java\\.util\\.logging)\\.").asPredicate())
        .noneMatch(Pattern.compile("] jdk\\.jfr\\.(?!FlightRecorder )").asPredicate());
    String mainThread =
        lines.stream().filter(line -> line.contains(" " + Store.NAME + " ")).findFirst().get();
    assertThat(lines)
        .filteredOn(line -> line.startsWith(mainThread.substring(0, mainThread.indexOf(']') + 1)))
        .noneMatch(
            Pattern.compile(
                    "] dev\\.tacit\\.internal\\.(observe\\.(?!Observers|jmx\\.Beans)|lib\\.hdr)")
                .asPredicate());
  }

  private static List<RecordedEvent> of(List<RecordedEvent> events, String type, String method) {
    return events.stream()
        .filter(event -> event.getEventType().getName().equals("dev.tacit." + type))
        .filter(event -> event.getString("site").equals(Store.NAME + "." + method))
        .toList();
  }

  private static void jcmd(Jdk jdk, RunningStore app, String... words) throws Exception {
    List<String> command = new ArrayList<>(List.of(jdk.tool("jcmd").toString(), app.pid()));
    command.addAll(List.of(words));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
