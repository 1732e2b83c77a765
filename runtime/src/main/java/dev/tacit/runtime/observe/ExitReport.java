package dev.tacit.runtime.observe;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.observe.monitor.Monitor;
import dev.tacit.runtime.observe.report.ReportPage;
import dev.tacit.runtime.tune.Control;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@code report} option: writes the page when the JVM exits. */
public final class ExitReport implements Runnable {
  private static @Nullable Path file;

  private ExitReport() {}

  /** A later call, from an attach, replaces the file. */
  public static synchronized void writeAtExit(Path page) {
    if (file == null) {
      Runtime.getRuntime().addShutdownHook(new Thread(new ExitReport(), "tacit-report"));
    }
    file = page;
  }

  @Override
  public void run() {
    Control.endWindow();
    try {
      ReportPage.write(Monitor.snapshot(), file());
      Log.info("The report is in " + file());
    } catch (IOException e) {
      Log.warn("The report is lost: " + e.getMessage());
    }
  }

  private static synchronized Path file() {
    return Objects.requireNonNull(file);
  }
}
