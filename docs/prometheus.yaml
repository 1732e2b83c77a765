# Rules for the Prometheus JMX exporter; metrics.md shows how to use them.
includeObjectNames: ["dev.tacit:*"]
rules:
  # The whole JVM
  - pattern: '^dev.tacit<type=Runtime><>Commits:'
    name: tacit_commits_total
    type: COUNTER
    help: Transactions that have committed
  - pattern: '^dev.tacit<type=Runtime><>Aborts:'
    name: tacit_aborts_total
    type: COUNTER
    help: Attempts that were discarded and run again
  - pattern: '^dev.tacit<type=Runtime><>Rollbacks:'
    name: tacit_rollbacks_total
    type: COUNTER
    help: Transactions that a throwable has undone
  - pattern: '^dev.tacit<type=Runtime><>IrrevocableCommits:'
    name: tacit_irrevocable_commits_total
    type: COUNTER
    help: Commits after an outside effect
  - pattern: '^dev.tacit<type=Runtime><>SerialCommits:'
    name: tacit_serial_commits_total
    type: COUNTER
    help: Commits of transactions that ran alone
  - pattern: '^dev.tacit<type=Runtime><>HtmCommits:'
    name: tacit_htm_commits_total
    type: COUNTER
    help: Commits in hardware
  - pattern: '^dev.tacit<type=Runtime><>OptimisticCommits:'
    name: tacit_optimistic_commits_total
    type: COUNTER
    help: Commits of transactions that began optimistically
  - pattern: '^dev.tacit<type=Runtime><>HtmAvailable:'
    name: tacit_htm_available
    type: GAUGE
    help: Whether transactions can run in hardware

  # Each atomic method
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>Commits:'
    name: tacit_site_commits_total
    type: COUNTER
    help: Transactions that have committed
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>Aborts:'
    name: tacit_site_aborts_total
    type: COUNTER
    help: Attempts that were discarded and run again
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>Rollbacks:'
    name: tacit_site_rollbacks_total
    type: COUNTER
    help: Transactions that a throwable has undone
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>IrrevocableCommits:'
    name: tacit_site_irrevocable_commits_total
    type: COUNTER
    help: Commits after an outside effect
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>SerialCommits:'
    name: tacit_site_serial_commits_total
    type: COUNTER
    help: Commits of transactions that ran alone
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>HtmCommits:'
    name: tacit_site_htm_commits_total
    type: COUNTER
    help: Commits in hardware
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>OptimisticCommits:'
    name: tacit_site_optimistic_commits_total
    type: COUNTER
    help: Commits of transactions that began optimistically
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>RecentLatencyP50Nanos:'
    name: tacit_site_latency_seconds
    type: GAUGE
    help: Latency in the last 10 to 20 seconds in which the site ran
    labels: {site: $1, quantile: "0.5"}
    valueFactor: 1.0e-9
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>RecentLatencyP99Nanos:'
    name: tacit_site_latency_seconds
    type: GAUGE
    help: Latency in the last 10 to 20 seconds in which the site ran
    labels: {site: $1, quantile: "0.99"}
    valueFactor: 1.0e-9
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>MeanReadSetSize:'
    name: tacit_site_mean_reads
    type: GAUGE
    help: Reads in a transaction
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>MeanWriteSetSize:'
    name: tacit_site_mean_writes
    type: GAUGE
    help: Writes in a transaction
    labels: {site: $1}
  - pattern: '^dev.tacit<type=Site, name="(.*)"><>Mode: (\w+)'
    name: tacit_site_mode
    type: GAUGE
    help: The mode that the site runs in
    labels: {site: $1, mode: $2}
    value: 1
  - pattern: '^dev.tacit<type=Site, name="(.*)", key=(.+)><>HtmAborts:'
    name: tacit_site_htm_aborts_total
    type: COUNTER
    help: Hardware attempts that did not commit
    labels: {site: $1, cause: $2}

  # The scheduler
  - pattern: '^dev.tacit<type=Scheduler><>Policy: (.+)'
    name: tacit_scheduler_policy
    type: GAUGE
    help: The policy in force
    labels: {policy: $1}
    value: 1
  - pattern: '^dev.tacit<type=Scheduler><>Limit:'
    name: tacit_scheduler_limit
    type: GAUGE
    help: Transactions that may run at once
  - pattern: '^dev.tacit<type=Scheduler><>Waiting:'
    name: tacit_scheduler_waiting
    type: GAUGE
    help: Threads that wait to start a transaction
  - pattern: '^dev.tacit<type=Scheduler><>MeasuredThroughput:'
    name: tacit_scheduler_measured_throughput
    type: GAUGE
    help: Commits a second
  - pattern: '^dev.tacit<type=Scheduler><>PredictedThroughput:'
    name: tacit_scheduler_predicted_throughput
    type: GAUGE
    help: Commits a second that the policy expects

  # Each PriorityExecutor
  - pattern: '^dev.tacit<type=Executor, name="(.*)"><>Workers:'
    name: tacit_executor_workers
    type: GAUGE
    help: Tasks that may run at once
    labels: {executor: $1}
  - pattern: '^dev.tacit<type=Executor, name="(.*)"><>BusyNanos:'
    name: tacit_executor_busy_seconds_total
    type: COUNTER
    help: Time in which workers had tasks
    labels: {executor: $1}
    valueFactor: 1.0e-9
  - pattern: '^dev.tacit<type=Executor, name="(.*)", key=(\d+)><PriorityTable>(queued|suspended):'
    name: tacit_executor_$3
    type: GAUGE
    help: Tasks that are $3
    labels: {executor: $1, priority: $2}
  - pattern: '^dev.tacit<type=Executor, name="(.*)", key=(\d+)><PriorityTable>(completed|failed|cancelled|rejected|preemptions|promotions):'
    name: tacit_executor_$3_total
    type: COUNTER
    help: Count of $3 at one priority
    labels: {executor: $1, priority: $2}
  - pattern: '^dev.tacit<type=Executor, name="(.*)", key=(\d+)><PriorityTable>turnaroundP50Micros:'
    name: tacit_executor_turnaround_seconds
    type: GAUGE
    help: Time from submission to the end of the transaction
    labels: {executor: $1, priority: $2, quantile: "0.5"}
    valueFactor: 1.0e-6
  - pattern: '^dev.tacit<type=Executor, name="(.*)", key=(\d+)><PriorityTable>turnaroundP99Micros:'
    name: tacit_executor_turnaround_seconds
    type: GAUGE
    help: Time from submission to the end of the transaction
    labels: {executor: $1, priority: $2, quantile: "0.99"}
    valueFactor: 1.0e-6
