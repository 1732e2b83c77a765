package dev.tacit.agent;

import dev.tacit.agent.options.OptionException;
import dev.tacit.agent.options.Options;
import dev.tacit.agent.options.OutputFiles;
import dev.tacit.agent.tool.train.learn.ProfileOption;
import dev.tacit.runtime.core.diag.Log;
import dev.tacit.runtime.core.site.Sites;
import dev.tacit.runtime.observe.ExitReport;
import dev.tacit.runtime.observe.Observers;
import dev.tacit.runtime.tune.Control;
import dev.tacit.runtime.tune.Scheduler;
import dev.tacit.runtime.tune.mode.Model;
import dev.tacit.runtime.tune.mode.ModelFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The options that steer the engine. All that can fail happens before anything is applied. */
final class EngineSettings {
  private final Options options;
  private final @Nullable Model model;
  private final @Nullable Path profile;
  private final @Nullable Path report;

  EngineSettings(Options options) throws OptionException {
    this.options = options;
    Path file = options.file("model");
    try {
      model = file == null ? null : ModelFile.load(file);
    } catch (IOException e) {
      throw new OptionException("option model names a file that cannot be used: " + e.getMessage());
    }
    profile = options.file("profile");
    if (profile != null) {
      OutputFiles.check("profile", profile, options);
    }
    report = options.file("report");
    if (report != null) {
      OutputFiles.check("report", report, options);
    }
  }

  void apply() {
    Log.setLevel(options.log());
    String scheduler = options.scheduler();
    if (scheduler != null) {
      Scheduler.INSTANCE.setPolicy(scheduler);
    }
    if (model != null) {
      Control.useModel(model);
    }
    if (profile != null) {
      ProfileOption.writeAtExit(profile);
      Control.probeEverySite();
    }
    if (report != null) {
      ExitReport.writeAtExit(report);
    }
    Control.install(new Observers());
    Sites.configure(options.mode(), options.effectsFail());
  }
}
