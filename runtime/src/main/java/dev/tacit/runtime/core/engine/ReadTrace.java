package dev.tacit.runtime.core.engine;

import dev.tacit.runtime.core.log.Location;
import org.jspecify.annotations.Nullable;

/**
 * Finds the line that reads a location. A conflict shows only at some later read or at the commit,
 * so the next attempt is asked to note where it reads the same location again.
 */
public final class ReadTrace {
  public final Object target;
  public final long location;
  private @Nullable Throwable stack;

  public ReadTrace(Object target, long location) {
    this.target = target;
    this.location = location;
  }

  /** The field, or for an element the array's type. */
  public String place() {
    return Location.describe(target, location);
  }

  /** Called by the attempt that makes the read. */
  public void noteRead() {
    stack = new Throwable();
  }

  /** The stack at the first read, if there has been one. */
  public @Nullable Throwable stack() {
    return stack;
  }
}
