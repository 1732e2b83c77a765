package dev.tacit.it.loading;

import static dev.tacit.it.Transactions.rolledBack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Loaders that give only {@code java.*} to the boot loader, as those of OSGi do. */
class StrictLoaderChecks {
  private static final String BUNDLED = "dev.tacit.it.loading.Bundled$";

  static Stream<Bundle> bundles() {
    return Stream.of(new Bundle(), new BundleWithOwnEntrance(), new BundleWithTwoEntrances());
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void atomicMethodsRun(Bundle bundle) throws Exception {
    assertThat(make(bundle, "Entries").get()).containsExactly("first!", "kept!", "caught");
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void theBundlesCopyOfTheApiWorks(Bundle bundle) throws Exception {
    assertThat(make(bundle, "Api").get())
        .containsExactly("hook", "item 0", "item 1", "task", "error");
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void itsCodeIsUndoneInAnotherLoadersTransaction(Bundle bundle) throws Exception {
    Supplier<List<String>> library = make(bundle, "Library");

    rolledBack(library::get);

    assertThat(library.get()).containsExactly("call");
  }

  @ParameterizedTest
  @MethodSource("bundles")
  void allElseStaysHidden(Bundle bundle) {
    for (String name : List.of("javax.sql.DataSource", "dev.tacit.agent.Premain")) {
      assertThatThrownBy(() -> Class.forName(name, false, bundle))
          .isInstanceOf(ClassNotFoundException.class);
    }
  }

  @SuppressWarnings("unchecked")
  private static Supplier<List<String>> make(Bundle bundle, String name) throws Exception {
    return (Supplier<List<String>>) bundle.loadClass(BUNDLED + name).getConstructor().newInstance();
  }

  static class Bundle extends ClassLoader {
    Bundle() {
      super(null);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      // Java 17 makes classes for reflection, which any loader must be able to link.
      if (name.startsWith("java.") || name.startsWith("jdk.internal.reflect.")) {
        return Class.forName(name, false, null);
      }
      if (!name.matches("dev\\.tacit\\.(it\\.loading\\.Bundled.*|(annotations\\.)?[A-Z].*)")) {
        throw new ClassNotFoundException(name + " is not imported");
      }
      Class<?> loaded = findLoadedClass(name);
      byte[] bytes = ClassFile.of(name);
      return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }
  }

  /** Overrides the method that the JVM calls. */
  static class BundleWithOwnEntrance extends Bundle {
    @Override
    public Class<?> loadClass(String name) throws ClassNotFoundException {
      return loadClass(name, false);
    }
  }

  /** Overrides it again, with code that starts at the target of a jump. */
  static final class BundleWithTwoEntrances extends BundleWithOwnEntrance {
    @Override
    public Class<?> loadClass(String name) throws ClassNotFoundException {
      while (name.startsWith("/")) {
        name = name.substring(1);
      }
      return loadClass(name, false);
    }
  }
}
