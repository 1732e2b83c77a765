package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Mean;
import dev.tacit.runtime.tune.measure.Window;

/**
 * How far a policy's predictions were off, and how far "as in the last window" was.
 *
 * <p>Di Sanzo et al. take the mean of |predicted - measured| / measured over intervals of equally
 * many commits. Windows are equally long instead, so here each counts by its commits.
 */
public final class PredictionErrors {
  /** Makes the recent error that of about the last second. */
  private static final double KEPT = 0.96;

  private final Mean ofPolicy = new Mean();
  private final Mean ofLastWindow = new Mean();
  private double missed;
  private double achieved;
  private double last = Double.NaN;

  /** Takes in a window, and the throughput that was predicted for it, or NaN. */
  public void add(Window window, double predicted) {
    double measured = window.throughput();
    if (window.commits() == 0) {
      return;
    }
    if (Double.isFinite(predicted) && !Double.isNaN(last)) {
      ofPolicy.add(Math.abs(predicted - measured) / measured, (double) window.commits());
      ofLastWindow.add(Math.abs(last - measured) / measured, (double) window.commits());
      missed = KEPT * missed + Math.abs(predicted - measured);
      achieved = KEPT * achieved + measured;
    }
    last = measured;
  }

  public double recent() {
    return achieved == 0 ? 0 : missed / achieved;
  }

  public double mean() {
    return ofPolicy.orElse(0);
  }

  public double meanOfLastWindow() {
    return ofLastWindow.orElse(0);
  }
}
