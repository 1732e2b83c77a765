package dev.tacit.runtime.observe.jmx;

import dev.tacit.runtime.core.sample.Sampling;
import dev.tacit.runtime.tune.Scheduler;
import org.jspecify.annotations.Nullable;

/** The scheduler, and the switch of sampling. */
final class SchedulerBean implements SchedulerMXBean {
  private final Scheduler scheduler = Scheduler.INSTANCE;

  @Override
  public String getPolicy() {
    return scheduler.policyName();
  }

  @Override
  public void setPolicy(@Nullable String name) {
    scheduler.setPolicy(name);
  }

  @Override
  public boolean isSampling() {
    return Sampling.isOn();
  }

  @Override
  public void setSampling(boolean on) {
    Sampling.turn(on);
  }

  @Override
  public int getLimit() {
    return scheduler.limit();
  }

  @Override
  public int getWaiting() {
    return scheduler.waiting();
  }

  @Override
  public double getPredictedThroughput() {
    return scheduler.predictedThroughput();
  }

  @Override
  public double getMeasuredThroughput() {
    return scheduler.measuredThroughput();
  }

  @Override
  public double getPredictionError() {
    return scheduler.predictionError();
  }

  @Override
  public double getMeanPredictionError() {
    return scheduler.meanPredictionError();
  }

  @Override
  public double getMeanLastWindowError() {
    return scheduler.meanLastWindowError();
  }
}
