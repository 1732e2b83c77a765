package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;

/** Keeps one limit whatever happens. */
record FixedPolicy(String name, int limit) implements Policy {
  @Override
  public int initialLimit(int cores) {
    return limit;
  }

  @Override
  public boolean isFixed() {
    return true;
  }

  @Override
  public int next(Window window) {
    return limit;
  }
}
