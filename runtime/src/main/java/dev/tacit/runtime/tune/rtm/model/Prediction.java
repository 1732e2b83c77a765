package dev.tacit.runtime.tune.rtm.model;

/**
 * What the model expects of a workload in the long run.
 *
 * @param abortProbability aborted hardware attempts over all hardware attempts
 * @param throughput blocks of code, transactional or not, that all threads finish per unit of time
 * @param responseTime from a transaction's first start to its commit, retries and waits included
 */
public record Prediction(double abortProbability, double throughput, double responseTime) {}
