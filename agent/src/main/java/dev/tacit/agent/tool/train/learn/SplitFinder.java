package dev.tacit.agent.tool.train.learn;

import static dev.tacit.agent.tool.train.learn.Tally.EPSILON;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** C4.5's choice of a test: the best gain ratio among those of at least average gain. */
final class SplitFinder {
  /** How far below the average a gain may be and still count as average. */
  private static final double AVERAGE_SLACK = 1e-3;

  /** On a threshold, each side needs a tenth of an average class, but never more than this. */
  private static final int MOST_REQUIRED_PER_SIDE = 25;

  private final Dataset data;
  private final int classes;

  /** Each attribute's known values in the whole training set, ascending. */
  private final double[][] seen;

  private record Candidate(Split split, double gain, double ratio) {}

  SplitFinder(Dataset data) {
    this.data = data;
    this.classes = data.classes().size();
    this.seen =
        IntStream.range(0, data.attributes().size())
            .mapToObj(
                attribute ->
                    data.examples().stream()
                        .mapToDouble(example -> example.value(attribute))
                        .filter(value -> !Double.isNaN(value))
                        .sorted()
                        .toArray())
            .toArray(double[][]::new);
  }

  /** Null if no test gains anything. */
  @Nullable Split best(List<Share> shares, double total) {
    List<Candidate> candidates = new ArrayList<>();
    for (int attribute = 0; attribute < seen.length; attribute++) {
      List<Share> known = known(shares, attribute);
      Candidate candidate =
          data.attributes().get(attribute).isNumeric()
              ? byThreshold(attribute, known, total)
              : byCategory(attribute, known, total);
      if (candidate != null) {
        candidates.add(candidate);
      }
    }
    double average = candidates.stream().mapToDouble(Candidate::gain).average().orElse(0);
    Split best = null;
    double bestRatio = 0;
    for (Candidate candidate : candidates) {
      if (candidate.gain() >= average - AVERAGE_SLACK && candidate.ratio() > bestRatio + EPSILON) {
        best = candidate.split();
        bestRatio = candidate.ratio();
      }
    }
    return best;
  }

  private static List<Share> known(List<Share> shares, int attribute) {
    List<Share> known = new ArrayList<>(shares);
    known.removeIf(share -> Double.isNaN(share.example().value(attribute)));
    return known;
  }

  private @Nullable Candidate byCategory(int attribute, List<Share> known, double total) {
    int branches = data.attributes().get(attribute).categories().size();
    Split split = new Split(attribute, Double.NaN, branches);
    List<Tally> parts = split.divide(known).stream().map(p -> Tally.of(p, classes)).toList();
    if (parts.stream().filter(p -> p.total() > Split.FEWEST_PER_BRANCH - EPSILON).count() < 2) {
      return null;
    }
    double gain =
        Tally.of(known, classes).information()
            - parts.stream().mapToDouble(Tally::information).sum();
    return candidate(split, gain, parts.stream().mapToDouble(Tally::total).toArray(), total);
  }

  private @Nullable Candidate byThreshold(int attribute, List<Share> known, double total) {
    known.sort(Comparator.comparingDouble(share -> share.example().value(attribute)));
    Tally atMost = new Tally(classes);
    Tally above = Tally.of(known, classes);
    double weight = above.total();
    double before = above.information();
    double required =
        Math.max(Split.FEWEST_PER_BRANCH, Math.min(MOST_REQUIRED_PER_SIDE, weight / 10 / classes));
    int cuts = 0;
    double bestGain = 0;
    double bestWeight = 0;
    int bestCut = 0;
    for (int i = 0; i + 1 < known.size(); i++) {
      Share share = known.get(i);
      atMost.add(share.example().label(), share.weight());
      above.add(share.example().label(), -share.weight());
      if (share.example().value(attribute) < known.get(i + 1).example().value(attribute)
          && Math.min(atMost.total(), above.total()) > required - EPSILON) {
        cuts++;
        double gain = before - atMost.information() - above.information();
        if (gain > bestGain + EPSILON) {
          bestGain = gain;
          bestWeight = atMost.total();
          bestCut = i;
        }
      }
    }
    // Naming one cut among many costs bits, or columns of many values would always look best.
    double gain = bestGain - Math.log(Math.max(1, cuts)) / Math.log(2);
    if (gain < EPSILON) {
      return null;
    }
    double threshold = threshold(attribute, known.get(bestCut), known.get(bestCut + 1));
    double[] sides = {bestWeight, weight - bestWeight};
    return candidate(new Split(attribute, threshold, 2), gain, sides, total);
  }

  /** The largest value in the training set that is not past the middle of the gap. */
  private double threshold(int attribute, Share below, Share above) {
    double low = below.example().value(attribute);
    double high = above.example().value(attribute);
    double middle = low / 2 + high / 2;
    int index = Arrays.binarySearch(seen[attribute], middle > low && middle < high ? middle : low);
    return seen[attribute][index >= 0 ? index : -index - 2];
  }

  private static Candidate candidate(Split split, double gain, double[] parts, double total) {
    double splitBits = Tally.bits(total - Arrays.stream(parts).sum(), total);
    for (double part : parts) {
      splitBits += Tally.bits(part, total);
    }
    return new Candidate(split, gain / total, gain / splitBits);
  }
}
