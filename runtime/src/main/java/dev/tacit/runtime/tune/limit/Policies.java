package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.experiment.Arbiter;
import java.util.List;
import java.util.Locale;

/** Makes policies by name. */
public final class Policies {
  /** The valid names, in which {@code N} stands for a limit of at least 1. */
  public static final List<String> NAMES =
      List.of("adaptive", "mcats", "hill-climb", "probabilistic", "fixed:N", "none");

  private static final String FIXED = "fixed:";

  private Policies() {}

  /**
   * Returns a new policy. Letter case and surrounding white space do not matter.
   *
   * @throws IllegalArgumentException if the name is none of {@link #NAMES}
   */
  public static Policy parse(String name) {
    return parse(name, new Arbiter());
  }

  /** The same, for a policy that takes turns with other tuners. */
  public static Policy parse(String name, Arbiter arbiter) {
    String key = name.strip().toLowerCase(Locale.ROOT);
    if (key.startsWith(FIXED)) {
      return fixed(name, key.substring(FIXED.length()).strip());
    }
    return switch (key) {
      case "adaptive" -> new AdaptivePolicy(arbiter);
      case "mcats" -> new McatsPolicy(arbiter);
      case "hill-climb" -> new AutonomicPolicy(key, new HillClimbSearch(), arbiter);
      case "probabilistic" -> new AutonomicPolicy(key, new ProbabilisticSearch(), arbiter);
      case "none" -> new FixedPolicy("none", Policy.UNLIMITED);
      default -> throw invalid("unknown scheduler '" + name + "'");
    };
  }

  private static Policy fixed(String name, String digits) {
    int limit;
    try {
      limit = Integer.parseInt(digits);
    } catch (NumberFormatException notANumber) {
      limit = 0;
    }
    if (limit < 1) {
      throw invalid(
          "scheduler '"
              + name
              + "' needs a whole number from 1 to "
              + Policy.UNLIMITED
              + " after the colon");
    }
    return new FixedPolicy(FIXED + limit, limit);
  }

  private static IllegalArgumentException invalid(String problem) {
    return new IllegalArgumentException(
        problem + "; valid schedulers: " + String.join(", ", NAMES));
  }
}
