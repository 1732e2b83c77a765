package dev.tacit.runtime.core.diag;

/**
 * Messages on standard error. A logging framework would be initialised before the application could
 * configure it. Never log while holding the sequence lock: the thread that holds the stream's
 * monitor may be waiting for it.
 */
public final class Log {
  /** How much is printed. */
  public enum Level {
    OFF,
    WARN,
    INFO,
    DEBUG
  }

  private static volatile Level level = Level.WARN;

  private Log() {}

  public static void setLevel(Level newLevel) {
    level = newLevel;
  }

  public static boolean enabled(Level wanted) {
    return level.compareTo(wanted) >= 0;
  }

  public static void warn(String message) {
    print(Level.WARN, message);
  }

  public static void warn(String message, Throwable cause) {
    java.io.StringWriter trace = new java.io.StringWriter();
    cause.printStackTrace(new java.io.PrintWriter(trace));
    warn(message + System.lineSeparator() + trace.toString().stripTrailing());
  }

  public static void info(String message) {
    print(Level.INFO, message);
  }

  public static void debug(String message) {
    print(Level.DEBUG, message);
  }

  private static void print(Level wanted, String message) {
    if (!enabled(wanted)) {
      return;
    }
    try {
      // An overflow in the middle of a line would leave the application's stream damaged.
      StackRoom.forWaiting();
      System.err.println("[tacit] " + wanted + " " + message);
    } catch (VirtualMachineError | RuntimeException unprintable) {
      // A message often follows a commit, which must not then look as if it had failed.
      return;
    }
  }
}
