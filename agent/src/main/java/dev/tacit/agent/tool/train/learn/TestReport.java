package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.mode.DecisionTree;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a mode tree does on profiles that it was not learned from. A slowdown is the geometric mean
 * of the chosen mode's time over the fastest mode's.
 *
 * @param majority examples of the commonest label
 * @param fixedSlowdowns those of always choosing one mode
 */
public record TestReport(
    int examples,
    int sites,
    int correct,
    int majority,
    double slowdown,
    Map<Mode, Double> fixedSlowdowns) {

  /**
   * Scores the races that were timed in the most modes, so that all figures are over the same ones.
   * Returns null if none was timed in the mode that the tree chooses for it.
   */
  static @Nullable TestReport of(DecisionTree<Mode> tree, List<Race> all) {
    Function<Race, Mode> choice = race -> tree.decide(race.features()).choice();
    List<Mode> modes =
        all.stream().map(Race::modes).max(Comparator.comparingInt(List::size)).orElse(List.of());
    List<Race> races =
        all.stream()
            .filter(race -> race.modes().equals(modes) && modes.contains(choice.apply(race)))
            .toList();
    if (races.isEmpty()) {
      return null;
    }
    Map<Mode, Double> fixed = new LinkedHashMap<>();
    int majority = 0;
    for (Mode mode : modes) {
      fixed.put(mode, slowdown(races, race -> mode));
      majority = Math.max(majority, wins(races, race -> mode));
    }
    int sites = (int) races.stream().map(Race::site).distinct().count();
    return new TestReport(
        races.size(), sites, wins(races, choice), majority, slowdown(races, choice), fixed);
  }

  /** The share of examples for which the tree names the fastest mode. */
  public double accuracy() {
    return (double) correct / examples;
  }

  private static int wins(List<Race> races, Function<Race, Mode> choice) {
    return (int) races.stream().filter(race -> race.winner() == choice.apply(race)).count();
  }

  private static double slowdown(List<Race> races, Function<Race, Mode> choice) {
    return Math.exp(
        races.stream()
            .mapToDouble(race -> Math.log(race.slowdown(choice.apply(race))))
            .average()
            .orElseThrow());
  }
}
