package dev.tacit.agent.tool.model;

import dev.tacit.runtime.tune.rtm.model.Cache;
import dev.tacit.runtime.tune.rtm.model.CapacityCurve;
import dev.tacit.runtime.tune.rtm.model.ExactLru;
import dev.tacit.runtime.tune.rtm.model.SetOverflow;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code model capacity}: how many cache lines a hardware transaction can access. */
@Command(
    name = "capacity",
    sortOptions = false,
    sortSynopsis = false,
    description = {
      "Predict the median number of cache lines at which a transaction overflows the cache.",
      Sweep.HELP
    })
final class CapacityCommand implements Runnable {
  private static final int MAX_CURVES_KEPT = 256;

  @Option(
      names = "--write-prob",
      paramLabel = "P",
      required = true,
      converter = Values.Reals.class,
      description = "Probability that an access writes.")
  Values writeProb = Values.NONE;

  @Option(
      names = "--accesses",
      paramLabel = "I",
      converter = Values.Longs.class,
      description = "Also give the probability of an abort within I accesses.")
  Values accesses = Values.NONE;

  @Option(
      names = "--exact",
      description = "Solve an LRU cache exactly, not with the paper's approximation.")
  boolean exact;

  @Mixin CacheOptions cache = new CacheOptions();
  @Mixin Sweep sweep = new Sweep();

  private record Request(Cache cache, double writeProbability) {}

  /** Shared by the points of a sweep, and emptied when it holds too many. */
  private final Map<Request, CapacityCurve> curves = new HashMap<>();

  @Override
  public void run() {
    // The model checks its numbers as it solves, so the checking pass does both.
    sweep.run(this::solve, results -> results);
  }

  private CapacityCurve curve(Request request) {
    return exact
        ? ExactLru.curve(request.cache(), request.writeProbability())
        : new SetOverflow(request.cache()).curve(request.writeProbability());
  }

  private Map<String, @Nullable Number> solve(Sweep.Point point) {
    if (curves.size() > MAX_CURVES_KEPT) {
      curves.clear();
    }
    Request request = new Request(CacheOptions.at(point), point.get("writeProb").doubleValue());
    CapacityCurve curve = curves.computeIfAbsent(request, this::curve);
    OptionalLong median = curve.median();
    Map<String, @Nullable Number> results = new LinkedHashMap<>();
    results.put("median", median.isPresent() ? median.getAsLong() : null);
    if (!accesses.numbers().isEmpty()) {
      results.put("probability", curve.abortProbability(point.get("accesses").longValue()));
    }
    return results;
  }
}
