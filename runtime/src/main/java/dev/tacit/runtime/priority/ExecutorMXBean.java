package dev.tacit.runtime.priority;

import dev.tacit.runtime.observe.jmx.Description;
import java.util.List;
import java.util.Map;

/** What {@code dev.tacit:type=Executor,name=...} shows. */
@Description("One PriorityExecutor")
public interface ExecutorMXBean {
  /**
   * One priority's figures since the executor was built. {@code queued} and {@code suspended} go by
   * a task's present priority, and the others by the one that it was submitted with. {@code
   * completed} includes {@code failed}. Turnaround runs from submission to the transaction's end.
   */
  record Level(
      int priority,
      int queued,
      int suspended,
      long completed,
      long failed,
      long cancelled,
      long rejected,
      long preemptions,
      long promotions,
      double turnaroundMeanMicros,
      double turnaroundP50Micros,
      double turnaroundP99Micros,
      double turnaroundP999Micros,
      double turnaroundMaxMicros) {}

  @Description("Tasks that may run at once")
  int getWorkers();

  @Description("Whether an urgent task may take the worker of a running one")
  boolean isPreemption();

  @Description("Tasks that have a worker")
  int getRunning();

  @Description("Tasks that have started and not ended")
  int getContextsInUse();

  @Description("How long tasks have had workers, summed over the workers")
  long getBusyNanos();

  @Description("Queue length, outcomes, preemptions and turnaround of each priority, from 1 up")
  List<Level> getPriorities();

  @Description("Priorities as a table by priority, for exporters that skip arrays")
  Map<Integer, Level> getPriorityTable();
}
