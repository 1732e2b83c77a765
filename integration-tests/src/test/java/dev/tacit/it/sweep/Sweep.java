package dev.tacit.it.sweep;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Has the JVM verify twins of whole libraries. It runs under the agent, with the boot loader's
 * classes verified too, and takes the share of classes to sweep, a seed that picks them, and the
 * folder of the agent's test classes.
 */
public final class Sweep {
  private Sweep() {}

  public static void main(String[] arguments) throws Exception {
    // "0.5-1" is the half that "0.5" leaves out, so that a sweep can be run in pieces.
    String[] share =
        (arguments[0].contains("-") ? arguments[0] : "0-" + arguments[0]).split("-", 2);
    Random random = new Random(Long.parseLong(arguments[1]));
    Function<List<Class<?>>, List<String>> verifier = verifier(arguments[2]);
    for (Map.Entry<String, Path> library : libraries().entrySet()) {
      List<Class<?>> classes = new ArrayList<>();
      for (String name : classNames(library.getValue())) {
        double lot = random.nextDouble();
        if (lot >= Double.parseDouble(share[0]) && lot < Double.parseDouble(share[1])) {
          load(name, classes);
        }
      }
      verifier.apply(classes).forEach(line -> System.out.println(line + " in " + library.getKey()));
    }
  }

  private static Map<String, Path> libraries() throws Exception {
    FileSystem jdk = FileSystems.getFileSystem(URI.create("jrt:/"));
    return new TreeMap<>(
        Map.of(
            "java.base", jdk.getPath("/modules/java.base"),
            "guava", jarOf("com.google.common.collect.ImmutableList"),
            "kotlin", jarOf("kotlin.Unit")));
  }

  private static Path jarOf(String className) throws Exception {
    URL jar = Class.forName(className).getProtectionDomain().getCodeSource().getLocation();
    return FileSystems.newFileSystem(Path.of(jar.toURI())).getPath("/");
  }

  private static List<String> classNames(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .map(file -> root.relativize(file).toString())
          .filter(name -> name.endsWith(".class") && !name.contains("-"))
          .map(name -> name.substring(0, name.lastIndexOf('.')).replace('/', '.'))
          .sorted()
          .toList();
    }
  }

  private static void load(String name, List<Class<?>> classes) {
    try {
      classes.add(Class.forName(name, false, ClassLoader.getSystemClassLoader()));
    } catch (ClassNotFoundException | LinkageError e) {
      System.out.println("FAILED " + name + " cannot be loaded: " + e);
    }
  }

  /** The agent's classes are in a loader of their own, so the verifier is loaded below that. */
  @SuppressWarnings("unchecked")
  private static Function<List<Class<?>>, List<String>> verifier(String folder) throws Exception {
    Object linker =
        read(
            Class.forName("dev.tacit.internal.core.linkage.Linkage", true, null), "provider", null);
    Method generationOf = linker.getClass().getDeclaredMethod("generation");
    generationOf.setAccessible(true);
    Object generation = generationOf.invoke(linker);
    URL[] tests = {Path.of(folder).toUri().toURL()};
    return (Function<List<Class<?>>, List<String>>)
        new URLClassLoader(tests, linker.getClass().getClassLoader())
            .loadClass("dev.tacit.agent.twin.TwinVerifier")
            .getConstructor(Object.class)
            .newInstance(read(generation.getClass(), "rules", generation));
  }

  private static Object read(Class<?> type, String name, Object target) throws Exception {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field.get(target);
  }
}
