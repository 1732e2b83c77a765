package dev.tacit.runtime.observe.jmx;

/** The counters of outermost transactions. They are exact once a call has returned. */
public interface CountersMXBean {
  @Description("Transactions that have committed, in any mode")
  long getCommits();

  @Description("Attempts that were discarded and run again")
  long getAborts();

  @Description("Transactions that a throwable has undone")
  long getRollbacks();

  @Description("Commits after an outside effect; they count as serial too")
  long getIrrevocableCommits();

  @Description("Commits of transactions that ran alone")
  long getSerialCommits();

  @Description("Commits in hardware")
  long getHtmCommits();

  @Description("Commits of transactions that began optimistically, with no lock and no read log")
  long getOptimisticCommits();
}
