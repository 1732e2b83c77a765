package dev.tacit.it;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The JDKs that Tacit supports. {@code JDK17_HOME} and its like override the search. */
public enum Jdk {
  V17(17),
  V21(21),
  V25(25);

  private static final String USER_HOME = System.getProperty("user.home");

  /** Folders with one installation in each entry. */
  private static final List<String> USUAL_FOLDERS =
      List.of(
          "/usr/lib/jvm",
          "/opt",
          "/opt/java",
          "/Library/Java/JavaVirtualMachines",
          USER_HOME + "/.jdks",
          USER_HOME + "/.sdkman/candidates/java",
          USER_HOME + "/.conda/envs",
          USER_HOME + "/micromamba/envs");

  /** Where an installation has its JDK: at the top, as conda puts it, or as macOS does. */
  private static final List<String> LAYOUTS = List.of("", "lib/jvm", "Contents/Home");

  public final int feature;

  Jdk(int feature) {
    this.feature = feature;
  }

  /** The JDK's folder. Where it is not installed the test is skipped, but in CI it fails. */
  public Path home() {
    return home(System.getenv(), USUAL_FOLDERS);
  }

  Path home(Map<String, String> environment, List<String> folders) {
    String variable = "JDK" + feature + "_HOME";
    if (environment.containsKey(variable)) {
      Path named = Path.of(environment.get(variable));
      return within(Stream.of(named))
          .orElseThrow(
              () ->
                  new AssertionError(
                      variable + " is " + named + ", which holds no JDK " + feature));
    }
    Stream<Path> installed =
        folders.stream()
            .flatMap(
                folder ->
                    Stream.of(Objects.requireNonNullElse(new File(folder).listFiles(), new File[0]))
                        .sorted())
            .map(File::toPath);
    Optional<Path> found =
        within(Stream.concat(Stream.of(Path.of(System.getProperty("java.home"))), installed));
    String missing = "No JDK " + feature + " found; set " + variable;
    if (found.isEmpty() && Boolean.parseBoolean(environment.get("CI"))) {
      throw new AssertionError(missing);
    }
    return found.orElseGet(() -> Assumptions.abort(missing));
  }

  public Path tool(String name) {
    return home().resolve("bin").resolve(name);
  }

  /** Another supported JDK. Each one is the next of exactly one. */
  public Jdk next() {
    return values()[(ordinal() + 1) % values().length];
  }

  private Optional<Path> within(Stream<Path> installations) {
    return installations
        .flatMap(top -> LAYOUTS.stream().map(top::resolve))
        .filter(this::isHome)
        .findFirst();
  }

  private boolean isHome(Path folder) {
    Path release = folder.resolve("release");
    try {
      return Files.isRegularFile(release)
          && Files.isReadable(release)
          && Pattern.compile("JAVA_VERSION=\"" + feature + "\\b")
              .matcher(Files.readString(release))
              .find();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
