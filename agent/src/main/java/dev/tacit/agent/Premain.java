package dev.tacit.agent;

import dev.tacit.agent.options.JavaVersion;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.util.function.BiFunction;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry points. The application can see this class, so it is given no powers: they go
 * to a private loader, which runs the rest. It is compiled for Java 8, because a JVM that cannot
 * load an agent's class aborts.
 */
public final class Premain {
  private static final int BAD_USAGE = 2;

  private static @Nullable BiFunction<String, Boolean, @Nullable String> agent;

  private Premain() {}

  /** Starts with the JVM. A bad option stops it. */
  public static void premain(@Nullable String options, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    exitOn(start(options, false, instrumentation));
  }

  /** Starts in a running JVM, or adds to an earlier start. A bad option changes nothing. */
  public static void agentmain(@Nullable String options, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    String problem = start(options, true, instrumentation);
    if (problem != null) {
      throw new IllegalArgumentException(problem);
    }
  }

  /** Ends the JVM with one line if there is a problem. */
  static void exitOn(@Nullable String problem) {
    if (problem != null) {
      System.err.println("tacit: " + problem);
      System.exit(BAD_USAGE);
    }
  }

  @SuppressWarnings("unchecked") // The two loaders share only the JDK's types.
  private static synchronized @Nullable String start(
      @Nullable String options, boolean running, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    if (agent == null) {
      String tooOld = JavaVersion.problem();
      if (tooOld != null) {
        return tooOld;
      }
      File jar =
          new File(Premain.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      AgentLoader loader = new AgentLoader(jar);
      agent =
          (BiFunction<String, Boolean, @Nullable String>)
              loader
                  .loadClass("dev.tacit.agent.Installer")
                  .getMethod("install", Instrumentation.class, JarFile.class)
                  .invoke(null, instrumentation, loader.jar);
      loader.hasEngine = true;
    }
    return agent.apply(options == null ? "" : options, running);
  }
}
