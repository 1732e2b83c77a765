package dev.tacit.runtime.tune.limit;

import dev.tacit.runtime.tune.measure.Window;

/**
 * Sets the admission limit: how many transactions may run at once. At a limit of 1 they run in
 * place under one lock; above it they speculate.
 *
 * <p>A policy has state and is not thread-safe: one controller owns it, and publishes what it says.
 * It learns nothing from a window whose limit is not the one that it last returned.
 */
public interface Policy {
  /** The limit that admits every transaction. */
  int UNLIMITED = Integer.MAX_VALUE;

  /** Returns the name that {@link Policies#parse} knows this policy by. */
  String name();

  /** Returns the limit, at least 1, to apply until the first window ends. */
  int initialLimit(int cores);

  /** Returns the limit that it wants now. */
  int limit();

  /** Takes in the window that has just ended, and returns the limit, at least 1, for the next. */
  int next(Window window);

  /** Returns whether the limit last returned is only being tried. */
  default boolean isExperimenting() {
    return false;
  }

  /** Returns whether the limit is given, not searched for. */
  default boolean isFixed() {
    return false;
  }

  /** Returns the commits a second expected under the limit last returned, or NaN if unknown. */
  default double predictedThroughput() {
    return Double.NaN;
  }
}
