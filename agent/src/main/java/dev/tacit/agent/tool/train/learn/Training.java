package dev.tacit.agent.tool.train.learn;

import dev.tacit.runtime.tune.mode.Model;
import dev.tacit.runtime.tune.mode.SizeModel;
import java.util.List;
import java.util.Map;

/**
 * A model that was learned from profiles, and how good each part is.
 *
 * @param trees under "hardware" and "software", where they could be learned
 * @param warnings each names a file, a line and a cause
 */
public record Training(
    Model model, Map<String, TreeReport> trees, List<SizeReport> sizes, List<String> warnings) {

  /**
   * One size model.
   *
   * @param medianError cross-validated, as a fraction of the best size
   */
  public record SizeReport(SizeModel model, int sites, double medianError) {}
}
