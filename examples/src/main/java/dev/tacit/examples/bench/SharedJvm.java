package dev.tacit.examples.bench;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.CompilerHints;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.util.Utils;

/**
 * One fork for several of JMH's runs. JMH's own forks keep one thread count for life.
 *
 * <p>A file carries the runs to the fork, and the results or the failure back.
 */
final class SharedJvm {
  private SharedJvm() {}

  static List<RunResult> run(List<String> jvmArguments, List<Options> runs, boolean verbose)
      throws RunnerException {
    try {
      Path file = Files.createTempFile("tacit-bench", ".ser");
      try {
        write(file, runs.toArray(Options[]::new));
        int status = fork(jvmArguments, file, verbose);
        Object answer = read(file);
        if (answer instanceof RunResult[] results) {
          return List.of(results);
        }
        throw answer instanceof RunnerException failure
            ? failure
            : new RunnerException("The JVM ended with status " + status);
      } finally {
        Files.delete(file);
      }
    } catch (IOException | ClassNotFoundException e) {
      throw new RunnerException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunnerException(e);
    }
  }

  private static int fork(List<String> jvmArguments, Path file, boolean verbose)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Utils.getCurrentJvm()));
    command.addAll(jvmArguments);
    // The same blackholes and limits on inlining as in JMH's own forks.
    CompilerHints.addCompilerHints(command);
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            SharedJvm.class.getName(),
            file.toString()));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(verbose ? Redirect.INHERIT : Redirect.DISCARD)
            .start();
    try {
      return process.waitFor();
    } finally {
      process.destroyForcibly();
    }
  }

  /** The fork's side. */
  public static void main(String[] args) throws IOException, ClassNotFoundException {
    Path file = Path.of(args[0]);
    List<RunResult> results = new ArrayList<>();
    try {
      for (Options run : (Options[]) read(file)) {
        results.add(new Runner(new OptionsBuilder().parent(run).forks(0).build()).runSingle());
      }
      write(file, results.toArray(RunResult[]::new));
    } catch (RunnerException e) {
      write(file, e);
    }
    // A failed benchmark may have left threads running.
    System.exit(0);
  }

  private static void write(Path file, Object value) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
      out.writeObject(value);
    }
  }

  private static Object read(Path file) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      return in.readObject();
    }
  }
}
