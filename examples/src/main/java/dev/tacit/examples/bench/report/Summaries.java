package dev.tacit.examples.bench.report;

import static dev.tacit.examples.bench.subjects.Implementation.READ_WRITE_LOCK;
import static dev.tacit.examples.bench.subjects.Implementation.REENTRANT_LOCK;
import static dev.tacit.examples.bench.subjects.Implementation.STAMPED_LOCK;
import static dev.tacit.examples.bench.subjects.Implementation.SYNCHRONIZED;
import static dev.tacit.examples.bench.subjects.Implementation.TACIT;

import dev.tacit.examples.bench.subjects.Implementation;
import dev.tacit.examples.bench.suite.Workload;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The figures that sum up a run. A ratio of several rows is their geometric mean, unless it says
 * otherwise.
 */
final class Summaries {
  static final List<Implementation> STMS =
      List.of(Implementation.MULTIVERSE, Implementation.SCALA_STM, Implementation.CLOJURE);

  private static final List<Workload> READING =
      List.of(Workload.HASH_0, Workload.HASH_1, Workload.TREE_0, Workload.TREE_1);
  private static final List<Workload> WRITING =
      List.of(
          Workload.BANK, Workload.HASH_10, Workload.HASH_50, Workload.TREE_10, Workload.TREE_50);
  private static final List<Workload> BANK_AND_MAPS =
      Stream.concat(READING.stream(), WRITING.stream()).toList();

  static final List<Summary> ALL =
      List.of(
          mean(
              "Maps with at most 1% updates: 2 threads over Tacit's own 1 thread",
              rows(READING, 2), Summaries::scaling),
          mean(
              "Maps with at most 1% updates, 2 and 8 threads: over the faster of synchronized and ReadWriteLock",
              rows(READING, 2, 8), over(SYNCHRONIZED, READ_WRITE_LOCK)),
          mean(
              "Maps with at most 1% updates, 2 and 8 threads: over StampedLock",
              rows(READING, 2, 8), over(STAMPED_LOCK)),
          mean(
              "Trip with 100% updates, 2 threads: over synchronized",
              rows(List.of(Workload.TRIP_100), 2), over(SYNCHRONIZED)),
          mean(
              "Bank and all maps: over the fastest STM",
              rows(BANK_AND_MAPS, 1, 2, 8),
              Summaries::overStms),
          new Summary(
              "Bank and all maps: over the fastest STM, worst row",
              rows(BANK_AND_MAPS, 1, 2, 8),
              Summaries::overStms,
              Collections::min,
              "x"),
          mean(
              "Bank and all maps, 2 and 8 threads: over synchronized",
              rows(BANK_AND_MAPS, 2, 8),
              over(SYNCHRONIZED)),
          mean(
              "Bank and all maps, 2 and 8 threads: over ReentrantLock",
              rows(BANK_AND_MAPS, 2, 8),
              over(REENTRANT_LOCK)),
          mean(
              "Bank and all maps, 1 thread: over synchronized",
              rows(BANK_AND_MAPS, 1),
              over(SYNCHRONIZED)),
          mean(
              "Bank and maps with at least 10% updates: over the fastest STM",
              rows(WRITING, 1, 2, 8), Summaries::overStms),
          new Summary(
              "Bank and maps with at least 10% updates: over the fastest STM, worst row",
              rows(WRITING, 1, 2, 8), Summaries::overStms, Collections::min, "x"),
          mean(
              "Bank and maps with at least 10% updates, 2 and 8 threads: over synchronized",
              rows(WRITING, 2, 8), over(SYNCHRONIZED)),
          mean(
              "Loop, 1 thread: over synchronized",
              rows(List.of(Workload.LOOP), 1),
              over(SYNCHRONIZED)),
          mean(
              "Compute, 2 threads: over the faster of synchronized and ReentrantLock",
              rows(List.of(Workload.COMPUTE), 2),
              over(SYNCHRONIZED, REENTRANT_LOCK)),
          new Summary(
              "Wait among 8 busy threads: 99.99th percentile",
              rows(List.of(Workload.WAIT), 8),
              Summaries::waitTail,
              Collections::max,
              " ms"),
          new Summary(
              "Bank and all maps: allocation beyond synchronized, worst row",
              rows(BANK_AND_MAPS, 1, 2, 8),
              Summaries::extraBytes,
              Collections::max,
              " B"));

  private Summaries() {}

  private static Summary mean(
      String measure, List<Row> rows, BiFunction<Results, Row, Optional<Double>> ratio) {
    return new Summary(measure, rows, ratio, Figures::geometricMean, "x");
  }

  private static List<Row> rows(List<Workload> workloads, Integer... threadCounts) {
    return Row.of(workloads, List.of(threadCounts));
  }

  private static BiFunction<Results, Row, Optional<Double>> over(Implementation... rivals) {
    return (results, row) -> results.speedUp(row, List.of(rivals));
  }

  private static Optional<Double> overStms(Results results, Row row) {
    return results.speedUp(row, STMS);
  }

  private static Optional<Double> scaling(Results results, Row row) {
    return results
        .get(new Row(row.workload(), 1), TACIT)
        .flatMap(
            alone ->
                results
                    .get(row, TACIT)
                    .map(together -> together.throughput() / alone.throughput()));
  }

  private static Optional<Double> waitTail(Results results, Row row) {
    return results.get(row, TACIT).flatMap(Measurement::waits).map(Measurement.Waits::tailMillis);
  }

  /** The maps allocate their own nodes, under a lock too. What is left over is the runtime's. */
  private static Optional<Double> extraBytes(Results results, Row row) {
    return results
        .get(row, TACIT)
        .flatMap(
            tacit ->
                results
                    .get(row, SYNCHRONIZED)
                    .map(plain -> Math.max(0, tacit.bytes() - plain.bytes())));
  }
}
