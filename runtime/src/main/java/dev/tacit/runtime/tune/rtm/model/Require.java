package dev.tacit.runtime.tune.rtm.model;

/** Range checks on parameters. Each is written so that NaN fails it. */
final class Require {
  // Wide enough for any unit of time, and narrow enough that no rate or product overflows.
  private static final double SHORTEST_TIME = 1e-15;
  private static final double LONGEST_TIME = 1e15;

  private Require() {}

  static void atLeast(String name, long value, long least) {
    if (value < least) {
      throw new BadParameterException(name, "at least " + least, value);
    }
  }

  static void between(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new BadParameterException(name, "from " + least + " to " + most, value);
    }
  }

  static void probability(String name, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new BadParameterException(name, "from 0 to 1", value);
    }
  }

  static void time(String name, double value) {
    if (!isTime(value)) {
      throw new BadParameterException(name, "from 1e-15 to 1e15", value);
    }
  }

  static void timeOrZero(String name, double value) {
    if (value != 0 && !isTime(value)) {
      throw new BadParameterException(name, "0, or from 1e-15 to 1e15", value);
    }
  }

  private static boolean isTime(double value) {
    return value >= SHORTEST_TIME && value <= LONGEST_TIME;
  }
}
