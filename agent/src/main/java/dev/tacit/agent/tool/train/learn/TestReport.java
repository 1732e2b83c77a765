package dev.tacit.agent.tool.train.learn;

import dev.tacit.annotations.Mode;
import dev.tacit.runtime.tune.mode.DecisionTree;
import java.util.List;
import java.util.function.Function;

/**
 * How a mode tree does on profiles that it was not learned from. A slowdown is the geometric mean
 * of the chosen mode's time over the faster mode's.
 *
 * @param majority examples of the commonest label
 */
public record TestReport(
    Mode rival,
    int examples,
    int sites,
    int correct,
    int majority,
    double slowdown,
    double slowdownOfStm,
    double slowdownOfRival) {

  /** Takes at least one race. */
  static TestReport of(DecisionTree<Mode> tree, Mode rival, List<Race> races) {
    Function<Race, Mode> choice = race -> tree.decide(race.stm().features()).choice();
    int rivalWins = (int) races.stream().filter(Race::rivalWins).count();
    return new TestReport(
        rival,
        races.size(),
        (int) races.stream().map(race -> race.stm().site()).distinct().count(),
        (int)
            races.stream()
                .filter(race -> race.rivalWins() == (choice.apply(race) == rival))
                .count(),
        Math.max(rivalWins, races.size() - rivalWins),
        slowdown(races, choice),
        slowdown(races, race -> Mode.STM),
        slowdown(races, race -> rival));
  }

  /** The share of examples for which the tree names the faster mode. */
  public double accuracy() {
    return (double) correct / examples;
  }

  private static double slowdown(List<Race> races, Function<Race, Mode> choice) {
    return Math.exp(
        races.stream()
            .mapToDouble(race -> Math.log(race.slowdown(choice.apply(race))))
            .average()
            .orElseThrow());
  }
}
