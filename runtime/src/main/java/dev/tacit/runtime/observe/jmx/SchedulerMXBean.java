package dev.tacit.runtime.observe.jmx;

/** The admission limit and the policy that sets it. */
@Description("How many transactions may run at once, and the policy that decides it")
public interface SchedulerMXBean {
  @Description("adaptive, mcats, hill-climb, probabilistic, fixed:N or none")
  String getPolicy();

  /**
   * Changes the policy at once.
   *
   * @throws IllegalArgumentException if there is no such policy; the old one then stays
   */
  void setPolicy(String name);

  @Description("While false, nothing is sampled, and the limit and the modes stay as they are")
  boolean isSampling();

  void setSampling(boolean on);

  @Description("Transactions that may run at once; 2147483647 stands for no limit")
  int getLimit();

  @Description("Threads that are queued for admission or for the lock")
  int getWaiting();

  @Description("Commits a second that the policy expects; 0 if it makes no prediction")
  double getPredictedThroughput();

  @Description("Commits a second, lately")
  double getMeasuredThroughput();

  @Description("Relative error of the predictions for single windows, lately; 0 if none")
  double getPredictionError();

  @Description("The same since the policy was set, with each window weighted by its commits")
  double getMeanPredictionError();

  @Description("What that mean would be if each window had been predicted to be like the last")
  double getMeanLastWindowError();
}
