package dev.tacit.agent;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import jdk.internal.access.SharedSecrets;
import org.objectweb.asm.ClassReader;

/**
 * Puts the engine into the boot loader, where twins of every class can see it. Appending to the
 * boot class path would print a warning, so each class is defined directly. This class must name
 * none of them, or its own loader would define a second copy.
 */
public final class Installer {
  /** The shaded jar's name for {@code dev.tacit.runtime}, which no unshaded copy can clash with. */
  private static final String ENGINE = "dev/tacit/internal/";

  private static final String LIBRARIES = ENGINE + "lib/";

  /** These packages use nothing but {@code java.base} and each other. */
  private static final String CORE = ENGINE + "core/";

  private final JarFile jar;
  private final Set<String> pending = new HashSet<>();
  private final EarlyInitialisation initialisation = new EarlyInitialisation();

  private Installer(JarFile jar) {
    this.jar = jar;
  }

  /** Returns the agent, which takes options and answers with what is wrong with them, or null. */
  public static Object install(Instrumentation instrumentation, JarFile jar)
      throws IOException, ReflectiveOperationException {
    export(
        instrumentation,
        Installer.class.getModule(),
        "jdk.internal.access",
        "jdk.internal.misc",
        "jdk.internal.reflect",
        "jdk.internal.vm");
    Installer installer = new Installer(jar);
    Class<?> engineClass = installer.defineEngine();
    export(
        instrumentation,
        engineClass.getModule(),
        "jdk.internal.access",
        "jdk.internal.misc",
        "jdk.internal.vm.annotation");
    installer.initialisation.run();
    return Class.forName("dev.tacit.agent.Agent")
        .getConstructor(Instrumentation.class)
        .newInstance(instrumentation);
  }

  private static void export(Instrumentation instrumentation, Module to, String... packages) {
    Map<String, Set<Module>> exports = new HashMap<>();
    for (String name : packages) {
      exports.put(name, Set.of(to));
    }
    instrumentation.redefineModule(
        Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
  }

  private Class<?> defineEngine() throws IOException {
    for (Enumeration<JarEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
      String name = entries.nextElement().getName();
      if (!pending.isEmpty() && name.startsWith(LIBRARIES)) {
        break; // The engine's entries stand together, and thousands of others follow.
      }
      if (name.startsWith(CORE) && name.endsWith(".class") && !name.endsWith("-info.class")) {
        pending.add(name.substring(0, name.length() - ".class".length()));
      }
    }
    Class<?> last = null;
    while (!pending.isEmpty()) {
      last = define(pending.iterator().next());
    }
    return Objects.requireNonNull(last, "The agent's jar holds no engine");
  }

  private Class<?> define(String name) throws IOException {
    pending.remove(name);
    byte[] bytes;
    try (InputStream in = jar.getInputStream(jar.getEntry(name + ".class"))) {
      bytes = in.readAllBytes();
    }
    ClassReader reader = new ClassReader(bytes);
    initialisation.add(reader);
    List<String> supertypes = new ArrayList<>(List.of(reader.getInterfaces()));
    supertypes.add(reader.getSuperName());
    for (String supertype : supertypes) {
      if (pending.contains(supertype)) {
        define(supertype);
      }
    }
    return SharedSecrets.getJavaLangAccess()
        .defineClass(null, name.replace('/', '.'), bytes, null, "Tacit");
  }
}
