package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.tune.Control;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The {@code profile} option: writes its file at exit. */
public final class ProfileOption implements Runnable {
  private static @Nullable ProfileOption installed;

  private final ProfileRecorder recorder = new ProfileRecorder();
  private volatile Path file;

  private ProfileOption(Path file) {
    this.file = file;
  }

  /** Starts to record. A later call only changes the file. */
  public static synchronized void writeAtExit(Path file) {
    if (installed != null) {
      installed.file = file;
      return;
    }
    installed = new ProfileOption(file);
    Control.listen(installed.recorder);
    Runtime.getRuntime().addShutdownHook(new Thread(installed, "tacit-profile"));
  }

  @Override
  public void run() {
    Control.endWindow();
    try {
      ProfileWriter.write(file, recorder.rows());
    } catch (IOException e) {
      Log.warn("The profile is lost: " + e.getMessage());
    }
  }
}
