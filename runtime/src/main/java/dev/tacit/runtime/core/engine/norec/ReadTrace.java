package dev.tacit.runtime.core.engine.norec;

import org.jspecify.annotations.Nullable;

/**
 * Finds the line that reads a location. A conflict shows only at some later read or at the commit,
 * so the next attempt is asked to note where it reads the same location again.
 */
public final class ReadTrace {
  final Object target;
  final long location;
  @Nullable Throwable stack;

  ReadTrace(Object target, long location) {
    this.target = target;
    this.location = location;
  }

  /** The stack at the first read, if there has been one. */
  public @Nullable Throwable stack() {
    return stack;
  }
}
