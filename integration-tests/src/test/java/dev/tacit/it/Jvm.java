package dev.tacit.it;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Starts a real JVM, by default with the packaged agent and the tests' class path. It has only the
 * quick compiler unless a test asks for {@link #optimising()}, or the build for {@code -Dit.full}.
 */
public final class Jvm {
  /** The checkout. */
  public static final Path ROOT = Path.of(System.getProperty("it.root", "..")).toAbsolutePath();

  public static final Path AGENT = ROOT.resolve("agent/target/tacit-agent.jar");

  /** With {@code -Dit.full}, tests take no short cuts. */
  public static final boolean FULL = Boolean.getBoolean("it.full");

  private static final Pattern COLLECTOR = Pattern.compile("-XX:\\+Use\\w+GC");

  private final Jdk jdk;
  private final List<String> flags = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private String classPath = System.getProperty("java.class.path");
  private Duration timeout = Duration.ofMinutes(5);
  private boolean optimising = FULL;

  private Jvm(Jdk jdk) {
    this.jdk = jdk;
  }

  public static Jvm withoutAgent(Jdk jdk) {
    return new Jvm(jdk);
  }

  /** HotSpot trusts the boot loader's classes, so it is told to verify the JDK's twins too. */
  public static Jvm withAgent(Jdk jdk, String options) {
    return new Jvm(jdk)
        .flags(ClassArchives.verifyingFlags(jdk).toArray(String[]::new))
        .agent(options);
  }

  /** Adds the agent after the flags so far. */
  public Jvm agent(String options) {
    return flags("-javaagent:" + AGENT + (options.isEmpty() ? "" : "=" + options));
  }

  /** Adds an agent from the class path, before all others. */
  public Jvm firstAgent(Class<?> premain) {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", premain.getName());
    try {
      Path jar = Files.createTempFile("tacit-it", ".jar");
      jar.toFile().deleteOnExit();
      new JarOutputStream(Files.newOutputStream(jar), manifest).close();
      flags.add(0, "-javaagent:" + jar);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /**
   * Leaves the JIT as users have it. In a short run, C2 takes a third of the time and gives nothing
   * back.
   */
  public Jvm optimising() {
    optimising = true;
    return this;
  }

  public Jvm flags(String... more) {
    flags.addAll(List.of(more));
    return this;
  }

  public Jvm environment(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public Jvm classPath(String entries) {
    classPath = entries;
    return this;
  }

  /** How long the JVM may take before it counts as hung. */
  public Jvm timeout(Duration longest) {
    timeout = longest;
    return this;
  }

  /**
   * Runs JUnit classes, or packages of classes named {@code *Checks}, and fails if any test does.
   */
  public Outcome check(String... classesOrPackages) {
    return run(CheckRunner.class, classesOrPackages).assertSuccess();
  }

  public Outcome run(Class<?> main, String... arguments) {
    try (Running running = start(main, arguments)) {
      return running.await();
    }
  }

  /** Runs with whatever follows the flags, such as {@code -jar FILE}. */
  public Outcome run(String... arguments) {
    try (Running running = start(arguments)) {
      return running.await();
    }
  }

  public Running start(Class<?> main, String... arguments) {
    return start(
        Stream.concat(Stream.of("-cp", classPath, main.getName()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  public Running start(String... arguments) {
    List<String> command = new ArrayList<>(List.of(jdk.tool("java").toString()));
    if (!optimising) {
      command.add("-XX:TieredStopAtLevel=1");
      // Its barriers are the quickest to compile, and it takes no second core.
      if (Stream.concat(flags.stream(), Stream.of(arguments)).noneMatch(COLLECTOR.asPredicate())) {
        command.add("-XX:+UseSerialGC");
      }
    }
    command.addAll(flags);
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().putAll(environment);
    return new Running(builder, timeout);
  }
}
