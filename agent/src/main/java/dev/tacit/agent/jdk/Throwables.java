package dev.tacit.agent.jdk;

import dev.tacit.agent.classes.Trusted;
import dev.tacit.runtime.core.diag.StackTraces;
import dev.tacit.runtime.core.engine.Tx;
import dev.tacit.runtime.core.log.Location;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A throwable's trace, which is tracked like its other state. The JVM reads and writes those fields
 * directly, so it is given another throwable to work on.
 */
final class Throwables {
  private static final long TRACE = field("stackTrace", 'L');
  private static final long BACKTRACE = field("backtrace", 'L');
  private static final long DEPTH = field("depth", 'I');

  private Throwables() {}

  static Object fillInStackTrace(Object thrown, Tx tx) {
    Object backtrace = tx.readReference(Objects.requireNonNull(thrown), BACKTRACE);
    if (backtrace == null && tx.readReference(thrown, TRACE) == null) {
      return thrown; // Its trace is not writable.
    }
    Throwable here = new Throwable();
    Object trace = get(here, TRACE);
    if (backtrace != null) {
      // A handler takes a throwable whose trace names twins for a new one, and this may be shared.
      trace = StackTraces.restored(here.getStackTrace(), (Throwable) thrown);
    }
    // First, since a reader that finds no trace caches one from the other two.
    tx.writeReference(thrown, TRACE, trace);
    tx.writeReference(thrown, BACKTRACE, get(here, BACKTRACE));
    tx.write(thrown, DEPTH, Trusted.UNSAFE.getInt(here, Location.offset(DEPTH)));
    return thrown;
  }

  static Object getOurStackTrace(Object thrown, Tx tx) {
    StackTraces.restore((Throwable) thrown);
    return StackTraces.framesOf(
        tx.readReference(thrown, TRACE),
        tx.readReference(thrown, BACKTRACE),
        (int) tx.read(thrown, DEPTH));
  }

  private static @Nullable Object get(Object thrown, long field) {
    return Trusted.UNSAFE.getReference(thrown, Location.offset(field));
  }

  private static long field(String name, char descriptor) {
    return Location.ofField(
        Location.kindOf(descriptor),
        Trusted.UNSAFE.objectFieldOffset(Throwable.class, name),
        false,
        "java.lang.Throwable." + name);
  }
}
